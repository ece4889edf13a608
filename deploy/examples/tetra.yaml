# yaml-language-server: $schema=../crosspatch.schema.json
# An MCPTT group patched to two TETRA networks over the ISI.
# The ISI's envelope is provisional: read docs/tetra.md first.
systems:
  broadband:
    kind: mcptt
    peer: 127.0.0.1:5070
    domain: iwf.example
    controlling-psi: sip:controlling@mc.example
  metro:
    kind: tetra
    provisional: true
    peer: 127.0.0.1:5090
    network: 262-1001
    gateway-network: 262-9000
    ssi-pool: 9000000-9000999
    cancel-status: 65000
    dgna:
      groups: 8000000-8000999
  harbour:
    kind: tetra
    provisional: true
    peer: 127.0.0.1:5092
    network: 204-7
    gateway-network: 262-9000
    ssi-pool: 9000000-9000999

patches:
  ambulance:
    legs:
      - system: broadband
        group: sip:ambulance@mc.example
      - system: metro
        group: 9
      # The gateway controls this one, as 262-9000-77.
      - system: harbour
        group: 77
        home: gateway

roster:
  - alias: Medic 4
    ids:
      metro: 1004
      broadband: sip:medic4@iwf.example
    override: true
