# yaml-language-server: $schema=../crosspatch.schema.json
# Permissions, priorities, announcements and losing audio between one MCPTT server and one RFSS.
# docs/services.md explains them. Emergencies and private calls need no settings.
capacity: 50

systems:
  broadband:
    kind: mcptt
    peer: 127.0.0.1:5070
    domain: iwf.example
    controlling-psi: sip:controlling@mc.example
    participating-psi: sip:participating@mc.example
  county:
    kind: p25
    peer: 127.0.0.1:5080
    peer-rfss: 01.ad5.bee07
    gateway-rfss: 02.ad5.bee07
    unit-pool: 9000000-9000999

priorities:
  # The three values of Resource-Priority that this server is provisioned with.
  - level: 1
    resource-priority: 0
  - level: 26
    resource-priority: 8
  - level: 30
    resource-priority: 15
  - level: 15
    participant-types: [incident commander]

patches:
  all-units:
    broadcast: true
    legs:
      - system: broadband
        group: sip:all-units@mc.example
      - system: county
        group: 800
  fire:
    under: all-units
    emergency-timeout: 1h
    legs:
      - system: broadband
        group: sip:fire@mc.example
      - system: county
        group: 819
        # The RFSS itself plays talkgroup 800 to these radios.
        announcements: false
      # Only supervisors are members of this group.
      - system: broadband
        group: sip:fire-losing@mc.example
        losing-audio: true

private-calls:
  ring-time: 20s

roster:
  - alias: Dispatch
    participant-type: dispatcher
    override: true
    cancel-emergency: true
    regroup: true
    force-answer: true
    ids:
      county: 2001
      broadband: sip:dispatch@mc.example
  - alias: Battalion 1
    participant-type: incident commander
    override: true
    answer: automatic
    ids:
      county: 1001
      broadband: sip:battalion1@iwf.example
