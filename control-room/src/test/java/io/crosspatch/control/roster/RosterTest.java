package io.crosspatch.control.roster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.roster.Groups.GroupDraft;
import io.crosspatch.control.roster.Groups.RosterGroup;
import io.crosspatch.control.roster.ImportResult.Effect;
import io.crosspatch.control.roster.ImportResult.RowChange;
import io.crosspatch.control.roster.Users.IdDraft;
import io.crosspatch.control.roster.Users.RosterUser;
import io.crosspatch.control.roster.Users.UserDraft;
import io.crosspatch.control.roster.lists.Hints;
import io.crosspatch.control.roster.lists.ListKind;
import io.crosspatch.control.roster.lists.Progress;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RosterTest {
    private static final Agencies AGENCIES = new Agencies(Map.of("fire", Map.of(), "police", Map.of()));
    private static final Caller ROOT = Caller.LOCAL;
    private static final Caller FIRE = AGENCIES.caller("chief", Role.ADMINISTRATOR, "fire", false);
    private static final Caller POLICE = AGENCIES.caller("sheriff", Role.ADMINISTRATOR, "police", false);
    private static final SystemId COUNTY = new SystemId("county", NumberedSystem.KIND);
    private static final Page.Request ALL = new Page.Request(1_000, null);
    private static final String HEADER = "Radio ID,Alias\n";

    @TempDir
    Path folder;

    private final Directory directory = new Directory(List.of(), Map.of(), (fault, detail) -> {});
    private Store store;
    private Roster roster;
    private Users users;
    private Groups groups;

    @AfterEach
    void close() {
        store.close();
    }

    @ParameterizedTest
    @EnumSource(Engine.class)
    void everythingIsBackAfterARestart(Engine engine) {
        open(engine);
        load(ROOT, numbered(2_500));
        load(ROOT, "TGID,Alias,Description,Category\n819,\"Süd, \"\"Eins\"\"\",#1; main,Fire\n");
        RosterUser chief = users.add(
                FIRE,
                new UserDraft(
                        "O'Brien, \"Chief\"",
                        List.of(new IdDraft("county", "07000"), new IdDraft("fire net", "7")),
                        null,
                        20,
                        "Dispatcher",
                        List.of(Permission.OVERRIDE),
                        User.Answering.MANUAL));
        users.remove(ROOT, id(find("unit 1500")));
        List<RosterGroup> listed = groups.search(ROOT, null, null, ALL).items();

        store.close();
        directory.setRoster(List.of());
        open(engine);

        assertThat(users.get(ROOT, id(chief))).isEqualTo(chief);
        assertThat(groups.search(ROOT, null, null, ALL).items())
                .isEqualTo(listed)
                .hasSize(1);
        assertThat(heard("c.7000").level()).isEqualTo(20);
        assertThat(heard("c.2500").alias()).isEqualTo("Unit 2500");
        assertThat(heard("c.1500")).isNull();
        assertThat(audited())
                .containsExactly("roster.import", "roster.import", "roster.user.add", "roster.user.remove");
    }

    @ParameterizedTest
    @EnumSource(Engine.class)
    void anImportThatFailsAnywhereChangesNothing(Engine engine) {
        open(engine);
        load(ROOT, HEADER + "1,Engine 1\n");
        assertThat(refusal(() -> load(ROOT, numbered(10) + "1000000,Too high\n"))
                        .mistakes())
                .extracting(Refusal.Mistake::where)
                .containsExactly("row 12");

        Progress failingLate = step -> {
            if (step.stage().equals("storing") && step.done() == step.total()) {
                throw new IllegalStateException("the last page");
            }
        };
        Imports.Request request = new Imports.Request("county", Hints.NONE, List.of(), false);
        assertThatThrownBy(() ->
                        new Imports(roster).run(ROOT, request, numbered(2_500).getBytes(UTF_8), failingLate))
                .hasMessage("the last page");

        assertThat(heard("c.1").alias()).isEqualTo("Engine 1");
        roster.load();
        assertThat(aliases(ROOT, null)).containsExactly("Engine 1");
        assertThat(audited()).hasSize(1);
    }

    @Test
    void importingAgainChangesOnlyWhatTheFileGives() {
        open(Engine.H2);
        load(ROOT, HEADER + "1,Engine 1\n2,Engine 2\n3,Engine 3\n4,Engine 4\n");
        List<IdDraft> linked = List.of(new IdDraft("county", "1"), new IdDraft("fire net", "71"));
        List<Permission> granted = List.of(Permission.TALK, Permission.OVERRIDE);
        users.change(ROOT, id(find("engine 1")), new UserDraft(null, linked, null, 20, null, granted, null));
        String again = "1,1,Ladder 1,\n2,0,,\n3,1,Engine 3,\n5,1,,\n";

        ImportResult preview = new Imports(roster)
                .run(
                        ROOT,
                        new Imports.Request("county", Hints.NONE, List.of(), true),
                        again.getBytes(UTF_8),
                        Progress.NONE);
        assertThat(preview.changes())
                .containsExactly(
                        new RowChange(1, "1", "Ladder 1", "Engine 1", Effect.CHANGE, null),
                        new RowChange(2, "2", "Engine 2", "Engine 2", Effect.CHANGE, "may no longer talk"),
                        new RowChange(4, "5", "5", null, Effect.ADD, null));
        assertThat(heard("c.1").alias()).isEqualTo("Engine 1");

        assertThat(load(ROOT, again).changes()).isEqualTo(preview.changes());
        assertThat(heard("f.71"))
                .extracting(User::alias, User::level, User::permissions)
                .containsExactly("Ladder 1", 20, new Permissions(Set.copyOf(granted)));
        assertThat(heard("c.2").permissions().allow(Permission.TALK)).isFalse();
        assertThat(heard("c.4").alias()).isEqualTo("Engine 4");
        assertThat(load(ROOT, again).unchanged()).isEqualTo(4);

        load(ROOT, "TGID,Alias,Description\n819,Fire,Main dispatch\n");
        load(ROOT, "TGID,Alias\n819,Fire 1\n");
        assertThat(groups.search(ROOT, "main", null, ALL).items())
                .extracting(RosterGroup::alias)
                .containsExactly("Fire 1");

        new Imports(roster).clear(ROOT, "county", ListKind.RADIOS);
        assertThat(aliases(ROOT, null)).containsExactly("Ladder 1");
        assertThat(heard("c.1")).isNull();
    }

    @Test
    void theConfigurationWinsAnIdentityForAsLongAsItListsIt() {
        open(Engine.H2);
        users.add(ROOT, draft("Stored", new IdDraft("county", "7"), new IdDraft("fire net", "7")));
        User listed = new User("Listed", Map.of(COUNTY, new Identity(COUNTY.kind(), "c.7")), 8, Permissions.DEFAULT);
        roster.configure(setup("c", listed));

        assertThat(heard("c.7").alias()).isEqualTo("Listed");
        assertThat(heard("f.7").identities()).doesNotContainKey(COUNTY);
        assertThat(find("stored").ids()).extracting(Users.UserId::inForce).containsExactly(false, true);
        assertThat(load(ROOT, HEADER + "7,Imported\n").notes()).contains("Left as the configuration has it: row 2.");
        assertThat(refusal(() -> users.remove(ROOT, id(find("listed")))).kind()).isEqualTo(Refusal.Kind.CONFLICT);
        assertThat(refusal(() -> users.add(ROOT, draft("Third", new IdDraft("county", "7")))))
                .hasMessageContaining("already belongs to 'Listed'");

        roster.configure(new RosterSetup(Map.of(), List.of(), Set.of(), AGENCIES));
        assertThat(heard("c.7")).isNull();
        roster.configure(setup("renumbered"));
        assertThat(heard("renumbered.7").alias()).isEqualTo("Stored");
    }

    @Test
    void anAgencySeesAndChangesOnlyItsOwn() {
        open(Engine.H2);
        load(FIRE, HEADER + "1,Engine 1\n");
        load(POLICE, HEADER + "2,Undercover\n");
        load(ROOT, HEADER + "3,Shared spare\n");
        String theirs = id(find("undercover"));

        assertThat(aliases(FIRE, null)).containsExactly("Engine 1", "Shared spare");
        assertThat(refusal(() -> users.get(FIRE, theirs)).kind()).isEqualTo(Refusal.Kind.NOT_FOUND);
        assertThat(refusal(() -> users.remove(FIRE, id(find("spare")))).kind()).isEqualTo(Refusal.Kind.FORBIDDEN);
        assertThat(refusal(() -> load(FIRE, HEADER + "2,Undercover\n3,Ours now\n"))
                        .mistakes())
                .hasSize(2);
        assertThat(refusal(() -> users.add(FIRE, draft("Mine", new IdDraft("county", "2")))))
                .hasMessageEndingWith("another agency's user");
        assertThat(refusal(() -> users.add(POLICE, draft("Mine", new IdDraft("fire net", "2")))))
                .hasMessageContaining("no system called 'fire net'");
        Caller dispatcher = AGENCIES.caller("desk", Role.DISPATCHER, "fire", false);
        assertThat(refusal(() -> load(dispatcher, HEADER + "9,Nine\n")).kind()).isEqualTo(Refusal.Kind.FORBIDDEN);
        assertThat(groups.add(ROOT, new GroupDraft("fire net", "9", "Fireground", null, null, null))
                        .agencies())
                .containsExactly("fire");
        assertThat(groups.search(POLICE, null, null, ALL).items()).isEmpty();

        new Imports(roster).clear(FIRE, "county", ListKind.RADIOS);
        assertThat(aliases(ROOT, null)).containsExactly("Shared spare", "Undercover");
    }

    @Test
    void aSearchIgnoresCaseAndAccentsAndPagesInTheOrderThatPeopleCount() {
        open(Engine.H2);
        load(ROOT, HEADER + "501,Engine 10\n502,engine 2\n503,Médic 2\n504,Engine 2\n505,Engine 2a\n506,Engine\n");

        List<String> paged = new ArrayList<>();
        String after = null;
        do {
            Page<RosterUser> page = users.search(ROOT, "ENG", "county", new Page.Request(2, after));
            page.items().forEach(user -> paged.add(user.alias()));
            after = page.next();
        } while (after != null);

        assertThat(paged).containsExactly("Engine", "engine 2", "Engine 2", "Engine 2a", "Engine 10");
        assertThat(aliases(ROOT, " 2  medic")).containsExactly("Médic 2");
        assertThat(aliases(ROOT, "501")).containsExactly("Engine 10");
        assertThat(aliases(ROOT, "c.503")).containsExactly("Médic 2");
        assertThat(aliases(ROOT, "%")).isEmpty();
    }

    @Test
    void aBadEntryIsRefusedWithEveryMistake() {
        open(Engine.H2);
        UserDraft bad = new UserDraft(" ", List.of(new IdDraft("county", "0")), null, 31, "dispacher", null, null);
        assertThat(refusal(() -> users.add(ROOT, bad)).mistakes())
                .extracting(Refusal.Mistake::where)
                .containsExactly("alias", "ids", "priority", "type");

        RosterGroup first = groups.add(ROOT, new GroupDraft("county", "1", "One", null, null, null));
        groups.add(ROOT, new GroupDraft("county", "2", "Two", null, null, null));
        String id = Long.toString(first.id());
        assertThat(refusal(() -> groups.change(ROOT, id, new GroupDraft(null, "02", null, null, null, null))))
                .hasMessageContaining("already listed as 'Two'");
        assertThat(refusal(() -> groups.change(ROOT, id, new GroupDraft(null, "10000", null, null, null, null))))
                .hasMessageContaining("out of range");
        assertThat(groups.get(ROOT, id)).isEqualTo(first);
    }

    @Test
    void aChangeFromAnotherProcessIsNotWrittenOver() {
        open(Engine.H2);
        Roster other = new Roster(store, new Audit(store, InstantSource.system()), setup("c"), all -> {});
        new Users(other).add(ROOT, draft("Theirs", new IdDraft("county", "1")));
        users.add(ROOT, draft("Ours", new IdDraft("county", "2")));

        roster.load();
        assertThat(aliases(ROOT, null)).containsExactly("Ours", "Theirs");
    }

    @Test
    void aFileCheckedBeforeAReloadIsNotAppliedAfterIt() {
        open(Engine.H2);
        Imports imports = new Imports(roster);
        Imports.Request request = new Imports.Request("county", Hints.NONE, List.of(), false);
        Imports.Checked checked = imports.check(ROOT, request, numbered(1).getBytes(UTF_8), Progress.NONE);

        roster.configure(setup("renumbered"));

        assertThat(refusal(() -> imports.apply(checked, Progress.NONE)).kind()).isEqualTo(Refusal.Kind.CONFLICT);
        assertThat(aliases(ROOT, null)).isEmpty();
    }

    private void open(Engine engine) {
        store = engine.open(folder);
        roster = new Roster(store, new Audit(store, InstantSource.system()), setup("c"), directory::setRoster);
        roster.load();
        users = new Users(roster);
        groups = new Groups(roster);
    }

    private static RosterSetup setup(String countyNetwork, User... permanent) {
        return new RosterSetup(
                Map.of(
                        "county", NumberedSystem.called("county", countyNetwork, Owners.EVERYONE),
                        "fire net", NumberedSystem.called("fire net", "f", Owners.of("fire"))),
                List.of(permanent),
                Set.of("dispatcher"),
                AGENCIES);
    }

    private ImportResult load(Caller caller, String file) {
        Imports.Request request = new Imports.Request("county", Hints.NONE, List.of(), false);
        return new Imports(roster).run(caller, request, file.getBytes(UTF_8), Progress.NONE);
    }

    private static String numbered(int rows) {
        return IntStream.rangeClosed(1, rows)
                .mapToObj(number -> number + ",Unit " + number + "\n")
                .collect(Collectors.joining("", HEADER, ""));
    }

    private static UserDraft draft(String alias, IdDraft... ids) {
        return new UserDraft(alias, List.of(ids), null, null, null, null, null);
    }

    private User heard(String address) {
        return directory.resolve(COUNTY, new Identity(COUNTY.kind(), address)).user();
    }

    private RosterUser find(String query) {
        return users.search(ROOT, query, null, ALL).items().get(0);
    }

    private List<String> aliases(Caller caller, String query) {
        return users.search(caller, query, null, ALL).map(RosterUser::alias).items();
    }

    private List<String> audited() {
        return store.transact(sql -> sql.list("SELECT action FROM audit ORDER BY id", row -> row.getString(1)));
    }

    private static String id(RosterUser user) {
        return Long.toString(user.id());
    }

    private static Refusal refusal(ThrowingCallable attempt) {
        Refusal refusal = catchThrowableOfType(Refusal.class, attempt);
        assertThat(refusal).isNotNull();
        return refusal;
    }
}
