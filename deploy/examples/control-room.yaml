# yaml-language-server: $schema=../crosspatch.schema.json
# A control room that two agencies share. It runs as it stands, on loopback:
#   bin/crosspatch account add NAME --role administrator --config FILE
#   bin/crosspatch run --config FILE
# A section that needs a file or a server of yours is turned off. Remove the # before each of its lines.

# Each agency sees and changes only its own, unless it shares: docs/access.md.
agencies:
  fire:
    shares: {police: viewer}      # police may watch and listen to what is fire's
  police:
    shares: {fire: dispatcher}    # fire may also patch, talk on and end what is police's

systems:
  broadband:                      # no agency, so it is common to both
    kind: mcptt
    peer: 127.0.0.1:5070
    domain: iwf.example
    controlling-psi: sip:controlling@mc.example
  county:
    kind: p25
    agency: [fire, police]
    peer: 127.0.0.1:5080
    peer-rfss: 01.ad5.bee07
    gateway-rfss: 02.ad5.bee07
    unit-pool: 9000000-9000999

# These are permanent. Dispatchers make others in the console, and the store keeps them.
patches:
  fire:
    agency: fire
    legs:
      - {system: broadband, group: "sip:fire@mc.example"}
      - {system: county, group: 4101}
  sheriff:
    agency: police
    legs:
      - {system: broadband, group: "sip:sheriff@mc.example"}
      - {system: county, group: 4102}

# Import the long lists, such as talkgroups.csv, into the store instead: docs/roster.md.
roster:
  - {alias: Fire Chief, agency: fire, priority: 20, override: true, ids: {broadband: "sip:chief@mc.example"}}

# The console and the API. Other hosts can log in once this names a network address and 'access' has 'tls'.
http: 127.0.0.1:8080

# Logging in: docs/access.md.
access:
  session-idle: 12h               # a whole shift
#  url: https://crosspatch.example:8080
#  tls: {certificate: console.pem, key: console.key}
#  oidc:
#    issuer: https://login.example/realms/county
#    client-id: crosspatch
#    password-file: oidc.secret
#    grants:                      # the first that a person has applies
#      - {group: radio-shop, role: administrator}
#      - {group: fire-dispatch, role: dispatcher, agency: fire}

# The folder for the embedded store, beside this file: docs/store.md.
data: control-room-data

# PostgreSQL in place of the embedded store.
#store:
#  url: postgresql://127.0.0.1:5432/crosspatch
#  password-file: store.password

# Every over is logged. Audio is kept only if it is asked for: docs/records.md.
records:
  audio: true
  private-audio: false
  no-audio-of: [sheriff]
  keep: 365d                      # the oldest go first, by age or by size
  size: 2GB
  keep-audio: 30d
  audio-size: 20GB

# Signed events for a dispatch system: docs/dispatch.md. Make the secret with 'openssl rand -base64 32'.
#webhooks:
#  cad:
#    url: https://cad.example.org/crosspatch
#    secret-file: webhook.secret
#    events: [emergency.*, alarm.*]

# An agency's own Camel route, on the same events.
#routes:
#  pager: {file: routes/pager.yaml, agency: fire}
