# yaml-language-server: $schema=../crosspatch.schema.json
# Two MCPTT groups, and talkgroups on two RFSSs in different WACNs.
# Every setting is described in docs/configuration.md.
http: 127.0.0.1:8080
media-ports: 20000-29999

systems:
  broadband:
    kind: mcptt
    peer: 127.0.0.1:5070
    listen: 127.0.0.1:5060
    domain: iwf.example
    controlling-psi: sip:controlling@mc.example
    participating-psi: sip:participating@mc.example
    affiliation: per-radio
    amr-wb:
      modes: [0, 1, 2]
      dtx: true
  county:
    kind: p25
    peer: 127.0.0.1:5080
    listen: 127.0.0.1:5060
    peer-rfss: 01.ad5.bee07
    gateway-rfss: 02.ad5.bee07
    unit-pool: 9000000-9000999
  state:
    kind: p25
    peer: 127.0.0.1:5090
    listen: 127.0.0.1:5060
    peer-rfss: 01.002.abcde
    gateway-rfss: 02.ad5.bee07
    # The same pool, so that a phone has one unit ID on both radio systems.
    unit-pool: 9000000-9000999
    codec-name: X-TIA-P25-FullRate

patches:
  # Each group stays homed on its own system.
  fire:
    legs:
      - system: broadband
        group: sip:fire@mc.example
        radios: ["sip:engine7@iwf.example"]
      - system: county
        group: 819
        gain: 3 dB
  # The gateway is home to both groups, and alone decides who talks.
  mutual-aid:
    talk-limit: 30s
    legs:
      - system: broadband
        group: sip:mutual-aid@iwf.example
        home: gateway
      - system: county
        group: 900
        home: gateway
      - system: state
        group: 900
        home: gateway

roster:
  - alias: Engine 7
    ids:
      county: 1007
      broadband: sip:engine7@iwf.example
  - alias: Dispatch
    priority: 20
    override: true
    ids:
      county: 2001
      broadband: sip:dispatch@mc.example
