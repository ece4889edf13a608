package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.crosspatch.core.call.Location;
import io.crosspatch.mcptt.wire.LocationReport;
import io.crosspatch.simulator.Talk;
import io.crosspatch.transport.sip.SipRequest;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Fire has one of everything, and shares it with ems as a viewer. Police shares a gateway with them and nothing else.
 * The checks go by the OpenAPI document, so a new operation fails them until it has an example here.
 */
final class TwoAgencies {
    private static final Pattern FIRES = Pattern.compile("(?i)fire|engine 7|county|broadband");
    private static final String USER = "{'alias':'Ladder 2','ids':[{'system':'county','id':'%s'}]}";
    private static final String GROUP = "{'alias':'Tactical','system':'county','group':'%s'}";
    private static final String ACCOUNT =
            "{'name':'%s','password':'" + AccessIT.PASSWORD + "','role':'viewer','agency':'fire'}";
    private static final String TOKEN = "{'name':'pager','role':'viewer','agency':'fire'}";

    /** Each change, with a body that fire may send, in an order in which all succeed. */
    private static final List<Change> CHANGES = List.of(
            new Change("DELETE /patches/{name}/overs/{over}", ""),
            new Change("DELETE /patches/{name}/call", ""),
            new Change("POST /emergencies/{id}/acknowledge", ""),
            new Change("POST /emergencies/{id}/cancel", ""),
            new Change("POST /patches", patch("quay", "broadband")),
            new Change("DELETE /patches/{name}", ""),
            new Change("DELETE /regroups/{name}", ""),
            new Change("POST /regroups", "{'name':'flood','patches':['dock','pier']}"),
            new Change("POST /roster/users", USER.formatted(5002)),
            new Change("PUT /roster/users/{id}", USER.formatted(5003)),
            new Change("DELETE /roster/users/{id}", ""),
            new Change("POST /roster/groups", GROUP.formatted(702)),
            new Change("PUT /roster/groups/{id}", GROUP.formatted(703)),
            new Change("DELETE /roster/groups/{id}", ""),
            new Change("POST /roster/imports", "Radio ID,Alias\n5004,Ladder 4\n"),
            new Change("DELETE /roster/systems/{system}/radios", ""),
            new Change("DELETE /roster/systems/{system}/talkgroups", ""),
            new Change("POST /webhooks/{name}/test", ""),
            new Change("POST /tokens", TOKEN),
            new Change("DELETE /tokens/{id}", ""),
            new Change("DELETE /sessions/{id}", ""),
            new Change("POST /accounts", ACCOUNT.formatted("flo")),
            new Change("PUT /accounts/{name}", "{'role':'dispatcher'}"),
            new Change("DELETE /accounts/{name}", ""));

    /** These change nothing of an agency's, and AccessIT has them. */
    private static final List<String> NO_AGENCYS =
            List.of("POST /session", "DELETE /session", "PUT /session/password", "POST /configuration/reload");

    private record Change(String operation, String body) {}

    private final PackagedTest test;
    private final Api whole;
    private final Api fire;
    private final Api viewer;
    private final Api police;
    private final Api ems;
    private final List<ApiOperation> operations;

    /** From the start of a path as the document has it, to that of something of fire's. */
    private final NavigableMap<String, String> examples = new TreeMap<>(Map.of(
            "/systems/{name}", "/systems/county",
            "/patches/{name}", "/patches/mill",
            "/patches/{name}/call", "/patches/fire/call",
            "/regroups/{name}", "/regroups/storm",
            "/roster/imports", "/roster/imports?system=county",
            "/roster/imports/limits", "/roster/imports/limits",
            "/roster/systems/{system}", "/roster/systems/county",
            "/webhooks/{name}", "/webhooks/cad",
            "/accounts/{name}", "/accounts/fay"));

    TwoAgencies(PackagedTest test) {
        this.test = test;
        whole = test.gateway.api();
        fire = staff("administrator", "fire");
        viewer = staff("viewer", "fire");
        police = staff("administrator", "police");
        ems = staff("administrator", "ems");
        operations = ApiOperation.allOf(whole);
    }

    void newsOfFiresDayReachesOnlyThoseWhoSeeFire() {
        try (News atPolice = new News(police);
                News atEms = new News(ems)) {
            makeOneOfEverything();
            police.post("/patches", patch("beat", "city")).json();

            atPolice.await("patch.changed", patch -> patch.path("name").asText().equals("beat"));
            assertThat(atPolice.toString()).doesNotContainPattern(FIRES);
            for (String topic : List.of("patch.changed", "call.began", "over.recorded", "emergency.raised")) {
                atEms.await(topic, news -> FIRES.matcher(news.toString()).find());
            }
        }
    }

    void noListShowsPoliceAnythingOfFires() {
        for (ApiOperation operation : operations) {
            String path = operation.template();
            if (!operation.reads() || operation.isOpen() || operation.namesSomething() || path.equals("/events")) {
                continue;
            }
            Api.Reply theirs = police.get(path);
            assertThat(theirs.status()).as(path).isEqualTo(200);
            assertThat(theirs.text()).as(path).doesNotContainPattern(FIRES);
            if (!path.equals("/roster/imports/limits") && !path.equals("/records/quality")) {
                assertThat(fire.get(path).text()).as(path).containsPattern(FIRES);
            }
        }
        assertThat(police.get("/records/quality").json().findValuesAsText("count"))
                .containsOnly("0");
        assertThat(fire.get("/records/quality").json().findValuesAsText("count"))
                .anyMatch(count -> !count.equals("0"));
        assertThat(police.get("/patches").json().findValuesAsText("name")).contains("beat", "police");
    }

    void nothingOfFiresExistsForPolice() {
        for (ApiOperation operation : operations) {
            if (operation.reads() && operation.namesSomething()) {
                String path = exampleOf(operation.template());
                Api.Reply theirs = police.get(path);
                assertThat(theirs.problem(404)).as(path).startsWith("there is no");
                assertThat(fire.get(path).text()).as(path).isNotEqualTo(theirs.text());
            }
        }
        try (Headset stranger = new Headset(police, "/patches/fire/audio");
                Headset guest = new Headset(ems, "/patches/fire/audio")) {
            assertThat(stranger.await("refused").path("reason").asText()).isEqualTo("there is no patch 'fire'");
            assertThat(guest.await("ready").path("mayTalk").asBoolean()).isFalse();
        }
        fire.await("/audit?q=patch.listen", trail -> !trail.path("items").isEmpty());
    }

    void sharingShowsThingsButNotPeople() {
        for (String path :
                List.of("/systems", "/patches", "/regroups", "/emergencies", "/roster/users", "/records/overs")) {
            assertThat(ems.get(path).text()).as(path).containsPattern(FIRES);
        }
        for (String path : List.of("/accounts", "/tokens", "/sessions", "/webhooks")) {
            assertThat(ems.get(path).text()).as(path).doesNotContainPattern(FIRES);
        }
    }

    void eachChangeIsRefusedToAViewerAndToOtherAgenciesAndIsAuditedWhenMade() {
        assertThat(operations.stream().filter(operation -> !operation.reads()).map(ApiOperation::toString))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(CHANGES.stream().map(Change::operation), NO_AGENCYS.stream())
                                .toList());
        Talk talk = test.radio.talk(Clip.ENDLESS);
        JsonNode board =
                fire.await("/patches/fire", patch -> !patch.path("talkers").isEmpty());
        examples.put("/patches/{name}/overs/{over}", "/patches/fire/overs/" + board.at("/talkers/0/over"));

        for (Change change : CHANGES) {
            JsonNode before = lastChange(whole);
            assertThat(send(viewer, change).problem(403)).as(change.operation()).contains("yours is viewer");
            assertThat(send(police, change).status())
                    .as("police: " + change.operation())
                    .isIn(400, 403, 404);
            assertThat(send(ems, change).status())
                    .as("ems: " + change.operation())
                    .isIn(400, 403, 404);
            assertThat(lastChange(whole)).as(change.operation()).isEqualTo(before);

            send(fire, change).json();
            assertThat(lastChange(whole))
                    .as(change.operation())
                    .isNotEqualTo(before)
                    .isEqualTo(lastChange(fire));
            assertThat(lastChange(fire).path("account").asText()).isEqualTo("fire administrator (token)");
            talk.release();
        }
        assertThat(police.get("/audit").text()).doesNotContainPattern(FIRES);
        viewer.post("/configuration/reload", "").problem(403);
        fire.post("/configuration/reload", "").problem(403);
    }

    private void makeOneOfEverything() {
        test.radio.isHeardBy(test.phone);
        JsonNode over = firstOf("/records/overs");
        examples.put("/records/overs/{id}", "/records/overs/" + over.path("id"));
        examples.put("/records/calls/{id}", "/records/calls/" + over.path("call"));
        test.group.alert(ContractTest.DISPATCH, LocationReport.text(new Location(51.5, -0.125)));
        keep("/emergencies", firstOf("/emergencies"));

        Stream.of("mill", "dock", "pier")
                .forEach(name -> fire.post("/patches", patch(name, "broadband")).json());
        fire.post("/regroups", "{'name':'storm','patches':['dock','pier']}").json();
        keep("/roster/users", fire.post("/roster/users", USER.formatted(5001)).json());
        keep("/roster/groups", fire.post("/roster/groups", GROUP.formatted(701)).json());
        keep("/tokens", fire.post("/tokens", TOKEN).json());
        fire.post("/accounts", ACCOUNT.formatted("fay")).json();
        test.gateway.anonymous().logIn("fay", AccessIT.PASSWORD);
        keep("/sessions", firstOf("/sessions"));

        ScriptedPeer peer = test.rig.beside("county");
        peer.ask(peer.complete(SipRequest.of("OPTIONS", "sip:iwf.example", ContractTest.ALICE, "sip:iwf.example"))
                .with("Require", "100rel"));
        fire.await("/faults", faults -> faults.toString().contains("county"));
        fire.await("/alarms", alarms -> alarms.toString().contains("fire"));
    }

    private Api staff(String role, String agency) {
        String order = "{'name':'%s %s','role':'%s','agency':'%s'}".formatted(agency, role, role, agency);
        return whole.withToken(whole.post("/tokens", order).json().path("token").asText());
    }

    private JsonNode firstOf(String list) {
        return fire.await(list, page -> !page.path("items").isEmpty()).at("/items/0");
    }

    private void keep(String list, JsonNode item) {
        examples.put(list + "/{id}", list + "/" + item.path("id").asText());
    }

    private String exampleOf(String template) {
        String path = examples.descendingKeySet().stream()
                .filter(template::startsWith)
                .findFirst()
                .map(start -> examples.get(start) + template.substring(start.length()))
                .orElse(template);
        assertThat(path).as("an example of " + template).doesNotContain("{");
        return path;
    }

    private Api.Reply send(Api api, Change change) {
        String[] parts = change.operation().split(" ");
        return api.sendJson(parts[0], exampleOf(parts[1]), change.body());
    }

    private static JsonNode lastChange(Api api) {
        return api.get("/audit?q=(token)&limit=1").json().at("/items/0");
    }

    private static String patch(String name, String system) {
        String leg = "{'system':'" + system + "','group':'sip:" + name + "-%d@iwf.example','home':'gateway'}";
        return "{'name':'" + name + "','legs':[" + leg.formatted(1) + "," + leg.formatted(2) + "]}";
    }
}
