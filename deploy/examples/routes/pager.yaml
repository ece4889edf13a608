# An agency's own Camel route: page the duty officer for each emergency, and keep a daily file of pages.
# Name it in the configuration, and reload:
#
#   routes:
#     pager:
#       file: routes/pager.yaml
#       agency: fire

- errorHandler:
    defaultErrorHandler:
      redeliveryPolicy:
        maximumRedeliveries: 5
        redeliveryDelay: 1000

- route:
    id: page-duty-officer
    from:
      uri: crosspatch:emergency.raised
      steps:
        # The body is the JSON that a webhook gets.
        - setVariable:
            name: who
            jsonpath: $.data.who.alias
        - filter:
            simple: ${variable.who} == null
            steps:
              - setVariable:
                  name: who
                  jsonpath: $.data.who.id
        - setVariable:
            name: page
            simple: "EMERGENCY from ${variable.who} on ${jsonpath($.data.patch)}"

        - setBody:
            simple: ${variable.page}
        - setHeader:
            name: Content-Type
            constant: text/plain; charset=UTF-8
        - to: https://pager.example.org/send?httpMethod=POST&responseTimeout=5000
        - log: "Paged the duty officer for ${header.CrosspatchId}"

        - setBody:
            simple: ${date:now:HH:mm:ss} ${variable.page}\n
        - to: "file:{{here}}/pages?fileName=${date:now:yyyy-MM-dd}.txt&fileExist=Append&charset=UTF-8"
