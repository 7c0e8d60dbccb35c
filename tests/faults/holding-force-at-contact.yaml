# A disc magnet on a steel plate. At gap=0.0254 QuickField's example of it gives 2.56 N.
emnet: 1
units: {length: mm}
parameters: {gap: 0}
materials: {n40: {br: 1.28, mu_r: 1.05}, fe: {mu_r: 1000}}
bodies: {magnet: {translate: [0, gap]}}
geometry:
  kind: axisymmetric
  regions:
    - {rectangle: {x: [0, 20], y: [-10, 0]}, material: fe}
    - {rectangle: {x: [0, 2.38125], y: [0, 0.79375]}, material: n40, magnetization: 90, body: magnet}
