# yaml-language-server: $schema=../crosspatch.schema.json
# One MCPTT group patched to one P25 talkgroup, each homed on its own system.
# Put in your own addresses, then: bin/crosspatch check FILE
systems:
  broadband:
    kind: mcptt
    peer: 127.0.0.1:5070
    listen: 127.0.0.1:5060
    domain: iwf.example
    controlling-psi: sip:controlling@mc.example
  county:
    kind: p25
    peer: 127.0.0.1:5080
    listen: 127.0.0.1:5060
    peer-rfss: 01.ad5.bee07
    gateway-rfss: 02.ad5.bee07
    unit-pool: 9000000-9000999

patches:
  fire:
    legs:
      - system: broadband
        group: sip:fire@mc.example
      - system: county
        group: 819
