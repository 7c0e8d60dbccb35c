# A spherical shield in a uniform field. At the centre B is B0/(1 + 2 (mu - 1)^2 (1 - (a/b)^3)/(9 mu)): 1.532e-3 T.
emnet: 1
units: {length: mm}
materials: {iron: {mu_r: 1000}}
geometry:
  kind: axisymmetric
  applied_field: [0, 0.05]
  regions:
    - {sector: {r: [19, 20], angle: [-90, 90]}, material: iron}
  probes: {centre: {at: [0, 0]}}
