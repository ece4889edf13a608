# yaml-language-server: $schema=../crosspatch.schema.json
# One MCPTT group patched to one TETRA group, whose radios are reached through a Brew server.
# Put in your own addresses, write the account's password in brew.password beside this file,
# then: bin/crosspatch check FILE
systems:
  broadband:
    kind: mcptt
    peer: 127.0.0.1:5070
    listen: 127.0.0.1:5060
    domain: iwf.example
    controlling-psi: sip:controlling@mc.example
  metro:
    kind: tetra
    link: brew
    server: ws://127.0.0.1:8091/brew/   # wss:// for any server beyond this machine
    username: 2620001
    password-file: brew.password
    network: 901-9999
    gateway-ssi: 2620001                # affiliates to the groups, and speaks for talkers with no ISSI
    register: [2001-2009]               # MCPTT users whom radios can call
    ssi-pool: 9000000-9000999           # lent to talkers who are not in the roster

patches:
  fire:
    legs:
      - system: broadband
        group: sip:fire@mc.example
      - system: metro
        group: 9

roster:
  - alias: Dispatch
    ids: {broadband: "sip:dispatch@mc.example", metro: 2001}
  - alias: Medic 7
    ids: {broadband: "sip:medic7@iwf.example", metro: 1007}
