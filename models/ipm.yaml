# A 24-slot, 4-pole interior-magnet motor with a full-pitch distributed winding.
# Each pole is a V of two magnets, with air pockets behind thin bridges that saturate.
emnet: 1
name: ipm
units: {length: mm}
parameters:
  theta: 0      # 0 puts a north pole on phase A's axis
  i: 20         # the peak phase current
  gamma: 30     # the current's electrical angle, from the q axis towards -d
  n: 20         # turns in each slot
  r_outer: 64
  r_yoke: 52
  r_bore: 35
  gap: 0.6
  r_shaft: 11
  tooth_w: 5
  tip_h: 1.5
  tip_arc: 11.5
  magnet_w: 16
  magnet_h: 4
  tilt: 20      # of each arm of the V
  apex: 22.5    # the V's distance from the centre
  bridge: 0.8
  rib: 1        # the bridge between the two arms
  r_rotor: r_bore - gap
  r_pocket: r_rotor - bridge
  x_end: apex + magnet_w*sin(tilt)    # the magnet's corner nearest the gap
  y_end: rib/2 + magnet_w*cos(tilt)
  dx: magnet_h*cos(tilt)
  dy: magnet_h*sin(tilt)
  angle: 2*theta + gamma
materials:
  steel: {bh: ../materials/silicon-steel.csv}
  ndfeb: {br: 1.2, mu_r: 1.05}
coils:
  A: {current: -i*sin(angle)}
  B: {current: -i*sin(angle - 120)}
  C: {current: -i*sin(angle + 120)}
bodies:
  rotor: {rotate: theta}
geometry:
  kind: rotary
  depth: 60
  regions:
    - {name: yoke, sector: {r: [r_yoke, r_outer]}, material: steel}
    - name: slot
      repeat: {index: k, count: 24}
      rotate: 37.5 + 15*k
      sector: {r: [r_bore + tip_h, r_yoke], angle: [-7.5, 7.5]}
      coil: [A, A, C, C, B, B]
      turns: n*(-1)^floor(k/2)
    - repeat: {index: k, count: 24}
      rotate: 15*k
      material: steel
      regions:
        - {name: tooth, tooth: {r: [r_bore + tip_h, r_yoke], width: tooth_w}}
        - {name: tip, sector: {r: [r_bore, r_bore + tip_h], angle: [-tip_arc/2, tip_arc/2]}}
    - body: rotor
      regions:
        - {name: rotor core, sector: {r: [r_shaft, r_rotor]}, material: steel}
        - repeat: {index: k, count: 4}
          rotate: 90*k
          regions:
            - repeat: {index: s, count: 2}
              regions:
                - name: magnet
                  rectangle: {x: [-magnet_h, 0], y: [0, (-1)^s*magnet_w]}
                  rotate: -(-1)^s*tilt
                  translate: [apex, (-1)^s*rib/2]
                  material: ndfeb
                  magnetization: 180*k
                - name: inner pocket
                  polygon: [[apex, (-1)^s*rib/2], [apex - dx, (-1)^s*(rib/2 + dy)], [apex - dx, (-1)^s*rib/2]]
                - name: outer pocket
                  polygon: [[x_end, (-1)^s*y_end], [r_pocket*cos(32), (-1)^s*r_pocket*sin(32)],
                            [r_pocket*cos(40), (-1)^s*r_pocket*sin(40)], [x_end - dx, (-1)^s*(y_end + dy)]]
