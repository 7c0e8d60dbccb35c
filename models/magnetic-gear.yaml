# A coaxial magnetic gear: 2 pole pairs inside, 5 outside and 7 fixed modulator pieces between them.
# At a steady load the outer rotor turns -2/5 as far as the inner one.
emnet: 1
name: magnetic-gear
units: {length: mm}
parameters:
  theta_in: 45  # with theta_out at 0: no load at 0, and near pull-out at 45
  theta_out: 0
  p_in: 2
  p_out: 5
  r_shaft: 10
  r_hub: 20
  magnet_h: 4
  gap: 1
  piece_h: 6
  yoke_h: 4
  cover: 0.9    # the magnets' share of a pole pitch
  pieces: p_in + p_out
  r_piece: r_hub + magnet_h + gap
  r_bore: r_piece + piece_h + gap
  r_yoke: r_bore + magnet_h
materials:
  steel: {bh: ../materials/silicon-steel.csv}
  ndfeb: {br: 1.25, mu_r: 1.05}
bodies:
  inner: {rotate: theta_in}
  outer: {rotate: theta_out}
geometry:
  kind: rotary
  depth: 40
  regions:
    - body: inner
      regions:
        - {name: hub, sector: {r: [r_shaft, r_hub]}, material: steel}
        - name: inner magnet
          repeat: {index: k, count: 2*p_in}
          rotate: 180*k/p_in
          sector: {r: [r_hub, r_hub + magnet_h], angle: [-90*cover/p_in, 90*cover/p_in]}
          material: ndfeb
          magnetization: [outward, inward]
    - name: modulator piece
      repeat: {index: k, count: pieces}
      rotate: 360*k/pieces
      sector: {r: [r_piece, r_piece + piece_h], angle: [-90/pieces, 90/pieces]}
      material: steel
    - body: outer
      regions:
        - {name: yoke, sector: {r: [r_yoke, r_yoke + yoke_h]}, material: steel}
        - name: outer magnet
          repeat: {index: k, count: 2*p_out}
          rotate: 180*k/p_out
          sector: {r: [r_bore, r_yoke], angle: [-90*cover/p_out, 90*cover/p_out]}
          material: ndfeb
          magnetization: [outward, inward]
