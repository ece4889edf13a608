# yaml-language-server: $schema=../crosspatch.schema.json
# An MCPTT group patched to three analog stations, one on each kind of link. See docs/analog.md.
systems:
  broadband:
    kind: mcptt
    peer: 127.0.0.1:5070
    domain: iwf.example
    controlling-psi: sip:controlling@mc.example
  fireground:
    kind: analog
    link: sip
    peer: 127.0.0.1:5062
    dial: channel1
    id-pool: 9000-9099
    receive:
      duplex: true
    transmit:
      tone-remote:
        function: 1950
    signalling:
      formats: [mdc1200, two-tone]
  hilltop:
    kind: analog
    link: rtp
    peer: 127.0.0.1:5006
    receive:
      keying: vox
      tail-cut: 200ms
    transmit:
      tone: 156.7
  volunteers:
    kind: analog
    link: usrp
    peer: 127.0.0.1:34001

patches:
  fire:
    legs:
      - system: broadband
        group: sip:fire@mc.example
      - system: fireground
      - system: hilltop
      - system: volunteers

roster:
  - alias: Engine 7
    ids:
      fireground: 2216
      broadband: sip:engine7@iwf.example
  - alias: Station 2 pagers
    ids:
      fireground: 349.0/433.7
      broadband: sip:station2@iwf.example
