package io.crosspatch.control.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.crosspatch.control.Page;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.news.Bulletin;
import io.crosspatch.control.news.Topic;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.call.Location;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Talker;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RecordsTest extends Scene {
    @ParameterizedTest
    @EnumSource
    void eachOverOfACallIsKeptWithItsOutcomeAndComesBackAsItWasPublished(Engine engine) {
        start(engine);
        tell(FIRE, new Notice.CallBegan(COUNTY, Talker.UNKNOWN));
        tell(FIRE, new Notice.Located(new Identity("test", "1"), new Location(51.5, -0.125)));
        talk(FIRE, "1", HEARD);
        talk(FIRE, "2", HEARD, MISSED);
        talk(FIRE, "3", MISSED);
        finish(FIRE, begin(FIRE, COUNTY, "4", Protection.CLEAR), "4");
        OverId loser = begin(FIRE, COUNTY, "5", Protection.CLEAR);
        tell(FIRE, new Notice.Losing(loser, claim("5").talker()));
        finish(FIRE, loser, "5");
        nowMs += Duration.ofMinutes(6).toMillis();
        talk(FIRE, "1", HEARD);
        tell(FIRE, new Notice.CallEnded("the hang time ran out"));

        List<RecordedOver> overs = find(FIRE_DESK, ALL);
        assertThat(overs)
                .extracting(RecordedOver::outcome, RecordedOver::location)
                .containsExactly(
                        tuple(Outcome.HEARD, null),
                        tuple(Outcome.LOSING, null),
                        tuple(Outcome.DENIED, null),
                        tuple(Outcome.UNHEARD, null),
                        tuple(Outcome.PARTLY_HEARD, null),
                        tuple(Outcome.HEARD, new Location(51.5, -0.125)));
        assertThat(overs.get(3).legs().get(0).reason()).isEqualTo("no channel");
        RecordedCall call = records.call(FIRE_DESK, overs.get(0).call().toString());
        assertThat(call.overs()).isEqualTo(6);
        assertThat(call.who().id()).isEqualTo("1");
        assertThat(records.calls(FIRE_DESK, "fire", FIRST_PAGE).items()).containsExactly(call);
        assertThat(news).extracting(Bulletin::subject).containsAll(overs).contains(call);
    }

    @Test
    void aPrivateCallIsLoggedForItsOwnAgenciesAlone() {
        start(Engine.H2);
        for (String agency : List.of("fire", "police")) {
            PatchLabel call = new PatchLabel(
                    "private " + agency, PatchLabel.Kind.PRIVATE_CALL, Owners.of(agency), Protection.CLEAR);
            tell(call, new Notice.CallBegan(COUNTY, Talker.UNKNOWN));
            talk(call, "1007", HEARD);
            tell(call, new Notice.CallEnded("the caller hung up"));
        }

        assertThat(find(FIRE_DESK, ALL))
                .extracting(RecordedOver::patch, RecordedOver::patchKind, RecordedOver::outcome)
                .containsExactly(tuple("private fire", PatchLabel.Kind.PRIVATE_CALL, Outcome.HEARD));
    }

    @Test
    void aTalkerWhoSentNoVoiceWasHeardByNobody() {
        start(Engine.H2);
        OverId over = win(FIRE, COUNTY, "1007");
        tell(FIRE, new Notice.OverMeasured(over, 0, Map.of()));
        finish(FIRE, over, "1007", HEARD, MISSED);

        assertThat(newest().outcome()).isEqualTo(Outcome.UNHEARD);
        assertThat(newest().legs())
                .extracting(RecordedOver.Leg::reason)
                .containsExactly("there was no voice to send", "no channel");
    }

    @ParameterizedTest
    @EnumSource
    void aSearchTakesWildcardsAsTextPagesByKeyAndShowsNoOtherAgency(Engine engine) {
        start(engine);
        List.of("50%", "5_0", "500", "Ü!\0").forEach(talker -> talk(FIRE, talker, HEARD));
        String later = clock.instant().toString();
        talk(POLICE, "500", HEARD, MISSED);

        Map.of("%", 1, "5_", 1, "ü!", 1, "FIRE 50", 2, "county", 4, "police", 0, "' OR 1=1", 0)
                .forEach((words, count) ->
                        assertThat(find(FIRE_DESK, words(words))).as(words).hasSize(count));
        assertThat(find(Caller.LOCAL, Search.of(null, later, null))).hasSize(1);
        assertThat(find(Caller.LOCAL, Search.of(null, null, later))).hasSize(4);
        assertThat(find(Caller.LOCAL, new Search("", "", "county", "", "", "", "Partly-Heard", "false")))
                .containsExactly(newest());
        Page<RecordedOver> first = records.overs(FIRE_DESK, ALL, new Page.Request(3, null));
        talk(FIRE, "newer", HEARD);
        assertThat(records.overs(FIRE_DESK, ALL, new Page.Request(3, first.next()))
                        .items())
                .extracting(over -> over.who().id())
                .containsExactly("50%");

        String theirs = Long.toString(find(Caller.LOCAL, words("police")).get(0).id());
        assertThatThrownBy(() -> records.over(FIRE_DESK, theirs)).hasMessageContaining("there is no over");
        assertThatThrownBy(() -> records.over(FIRE_DESK, "1e3")).hasMessageContaining("'id' cannot be '1e3'");
        assertThatThrownBy(() -> find(FIRE_DESK, Search.of(null, "+999999999-01-01T00:00Z", null)))
                .hasMessageContaining("'from' cannot be");
    }

    @ParameterizedTest
    @EnumSource
    void anOverThatCrossesARegroupIsListedOnceAndAgainOnlyWhereItWentWrong(Engine engine) {
        start(engine);
        PatchLabel regroup = patch("flood", Protection.CLEAR, "police");
        PatchLabel medics = patch("medics", Protection.CLEAR, "ems");
        OverId original = win(POLICE, COUNTY, "1007");
        OverId above = copy(regroup, POLICE, original);
        finish(POLICE, original, "1007", HEARD);
        finish(FIRE, copy(FIRE, regroup, above), "1007", HEARD);
        finish(medics, copy(medics, regroup, above), "1007", MISSED);
        finish(regroup, above, "1007", HEARD);

        assertThat(find(Caller.LOCAL, ALL)).extracting(RecordedOver::patch).containsExactly("medics", "police");
        assertThat(find(Caller.LOCAL, Search.of("flood", null, null))).hasSize(1);
        assertThat(find(Caller.LOCAL, words("flood"))).hasSize(1);
        assertThat(find(FIRE_DESK, ALL))
                .extracting(RecordedOver::patch, RecordedOver::via, RecordedOver::system)
                .containsExactly(tuple("fire", "flood", "county"));
        assertThat(news)
                .filteredOn(bulletin -> bulletin.topic() == Topic.OVER_RECORDED)
                .hasSize(3);
    }

    @ParameterizedTest
    @EnumSource
    void whatACrashCutShortIsClosedAtTheNextStartAndKeepsItsAudio(Engine engine) {
        start(engine);
        tell(FIRE, new Notice.CallBegan(COUNTY, Talker.UNKNOWN));
        speak(FIRE, win(FIRE, COUNTY, "1007"), 0);
        assertThat(find(FIRE_DESK, ALL)).isEmpty();
        nowMs += 60_000;

        start(engine);
        assertThat(newest())
                .extracting(RecordedOver::outcome, RecordedOver::durationMs, RecordedOver::playable)
                .containsExactly(Outcome.CUT_SHORT, 1_000L, true);
        RecordedCall call = records.calls(FIRE_DESK, null, FIRST_PAGE).items().get(0);
        assertThat(call.ended()).isEqualTo(call.began().plusSeconds(1));
        assertThat(call.ending()).isEqualTo(Recorder.KILLED);
    }

    @ParameterizedTest
    @EnumSource
    void theOldestAudioAndThenTheOldestRecordsGoByAgeAndBySize(Engine engine) {
        start(engine);
        for (int day = 0; day < 6; day++) {
            tell(FIRE, new Notice.CallBegan(COUNTY, Talker.UNKNOWN));
            OverId over = win(FIRE, COUNTY, "day" + day);
            speak(FIRE, over, 0);
            finish(FIRE, over, "day" + day, HEARD);
            tell(FIRE, new Notice.CallEnded("done"));
            nowMs += Duration.ofDays(1).toMillis();
        }
        RecordSettings byAge = settings("keep: 130h", "keep-audio: 100h");

        assertThat(sweep(byAge)).containsExactly(true, true, true, true, false);
        assertThat(records.calls(FIRE_DESK, null, FIRST_PAGE).items()).hasSize(5);
        assertThat(find(FIRE_DESK, words("day1")).get(0).audioNote()).contains("no longer kept");
        RecordSettings.Limit twoOvers = new RecordSettings.Limit(Duration.ofDays(9), 2L * OverRows.octets(newest()));
        RecordSettings.Limit oneSecond = new RecordSettings.Limit(Duration.ofDays(9), 20_000);
        assertThat(sweep(new RecordSettings(byAge.audio(), null, twoOvers, oneSecond, 0)))
                .containsExactly(true, false);
    }

    @Test
    void anExportHasEveryPageAndNoCellThatASpreadsheetWouldRun() throws IOException {
        start(Engine.H2);
        for (int i = 0; i < 1_001; i++) {
            finish(FIRE, new OverId(COUNTY, -i), "filler");
        }
        List.of("=1+1", " @SUM(A1)", "\t-2", "a;=cmd", "b,\"+1\"\r\n=2", "Zoë")
                .forEach(talker -> talk(FIRE, talker, HEARD));
        talk(POLICE, "secret", HEARD);
        settle();

        ByteArrayOutputStream file = new ByteArrayOutputStream();
        new CsvExport(records, audit, FIRE_DESK, ALL, null).writeTo(file);

        String text = file.toString(StandardCharsets.UTF_8);
        assertThat(text).startsWith("\uFEFF\"Time (UTC)\"").doesNotContain("secret");
        List<CsvRecord> rows =
                CsvReader.builder().ofCsvRecord(text.substring(1)).stream().toList();
        assertThat(rows).hasSize(1 + 1_007);
        assertThat(rows.subList(1, 7))
                .extracting(row -> row.getField(3))
                .containsExactly("Zoë", "b,'\"+1\"  =2", "a;'=cmd", "' -2", "' @SUM(A1)", "'=1+1");
        assertThat(audited()).containsExactly("records.export");
    }

    @ParameterizedTest
    @EnumSource
    void eachFigureIsHeldAgainstItsOwnLimit(Engine engine) {
        start(engine);
        for (int i = 1; i <= 20; i++) {
            OverId over = win(FIRE, COUNTY, "1007");
            tell(FIRE, new Notice.OverMeasured(over, 0, Map.of(PHONES, new Notice.Passage(30 + i, 99, i / 20 * 60))));
            Urgency urgency = i == 16 ? Urgency.EMERGENCY : Urgency.NORMAL;
            Notice.Access access = new Notice.Access(20L * i, i == 20);
            tell(
                    FIRE,
                    new Notice.OverRecord(
                            over, claim("1007").withUrgency(urgency), true, 1, "", List.of(HEARD), access));
            nowMs += 1_000;
        }
        settle();

        assertThat(new Quality(store, clock).report(FIRE_DESK, null, null, null).measures())
                .extracting(Measure::key, Measure::count, Measure::atPercentile, Measure::withinLimit)
                .containsExactly(
                        tuple("access", 19L, 380L, 14 / 19.0),
                        tuple("access-in-emergency", 1L, 320L, 0.0),
                        tuple("access-with-set-up", 1L, 400L, 1.0),
                        tuple("added-delay", 19L, 49L, 10 / 19.0),
                        tuple("loss", 20L, 60L, 0.95));
        assertThat(new Quality(store, clock)
                        .report(FIRE_DESK, "police", null, null)
                        .measures())
                .allMatch(measure ->
                        measure.atPercentile() == null && measure.points().isEmpty());

        Tally many = new Tally(new Tally.Target("", "", 1, 1, 95, ""), nowMs, nowMs + 4_999);
        for (int i = 0; i < 5_000; i++) {
            many.add(new Measure.Point(clock.instant().plusMillis(i), i == 1_234 ? 900 : 1, false));
        }
        assertThat(many.measure().points()).hasSize(1_000).anyMatch(point -> point.value() == 900);
    }

    /** Whether each over that is left can be played, newest first. */
    private List<Boolean> sweep(RecordSettings settings) {
        settle();
        for (boolean more = true; more; ) {
            more = retention.sweep(settings);
        }
        return find(FIRE_DESK, ALL).stream().map(RecordedOver::playable).toList();
    }

    private static Search words(String words) {
        return new Search(words, null, null, null, null, null, null, null);
    }
}
