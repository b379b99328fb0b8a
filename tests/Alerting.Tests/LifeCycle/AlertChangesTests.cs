using BsnCloud.Alerting.LifeCycle;
using BsnCloud.Alerting.Rules;
using BsnCloud.Alerting.Tests.Rules;
using BsnCloud.Domain.Alerts;
using BsnCloud.Domain.Time;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.LifeCycle;

public class AlertChangesTests
{
    private static readonly Escalation EveryTwoMinutes = new(TimeSpan.FromMinutes(2));

    private readonly Condition silence = Holding(AlertKind.NoData);

    [Fact]
    public void A_condition_raises_one_alert_for_as_long_as_it_holds()
    {
        var alert = Raised(silence);
        Assert.Equal(Alert.IdOf(1, AlertKind.NoData, silence.At), alert.Id);
        Assert.Empty(Changes([silence], [alert]));
        Assert.Empty(Changes([silence with { At = MinutesAgo(1) }], [alert]));
    }

    [Theory]
    [InlineData(AlertKind.NoData, true)]
    [InlineData(AlertKind.TurnDue, true)]
    [InlineData(AlertKind.BedExit, false)]
    [InlineData(AlertKind.LongLie, false)]
    public void Only_some_kinds_end_with_their_condition(string kind, bool ends) =>
        Assert.Equal(ends, Changes([], [Raised(Holding(kind))]).OfType<AlertChange.End>().Any());

    [Fact]
    public void A_condition_that_a_person_has_resolved_stays_quiet()
    {
        var alert = Raised(silence);
        alert.Resolve("Nurse", null, null, Now.ToDateTimeOffset());
        Assert.Empty(Changes([silence], [], past: alert));
    }

    [Fact]
    public void A_condition_that_ended_by_itself_and_is_back_gets_a_new_alert()
    {
        var first = Raised(silence);
        first.Resolve(null, null, null, Now.ToDateTimeOffset());
        var second = Assert.IsType<AlertChange.Raise>(Assert.Single(Changes([silence], [], past: first))).Alert;
        Assert.NotEqual(first.Id, second.Id);
    }

    [Fact]
    public void A_turn_that_falls_due_rewords_its_warning()
    {
        var warning = Holding(AlertKind.TurnDue, AlertPriority.Low);
        var overdue = warning with { Cause = "Overdue.", Priority = AlertPriority.Medium };
        var reword = Assert.IsType<AlertChange.Reword>(Assert.Single(Changes([overdue], [Raised(warning)])));
        Assert.Equal(("Overdue.", AlertPriority.Medium), (reword.Cause, reword.Priority));
    }

    [Theory]
    [InlineData(AlertKind.LongLie, AlertPriority.High, 2, 1, AlertPriority.High)]
    [InlineData(AlertKind.BedExit, AlertPriority.Medium, 4, 1, AlertPriority.Medium)]
    [InlineData(AlertKind.NoData, AlertPriority.Medium, 40, 2, AlertPriority.High)]
    [InlineData(AlertKind.NodeSilent, AlertPriority.Low, 20, 1, AlertPriority.Medium)]
    [InlineData(AlertKind.LowBattery, AlertPriority.Medium, 999, 3, AlertPriority.Medium)]
    public void An_unanswered_alert_escalates_at_its_kinds_pace(string kind, string priority, int minutes, int level, string then)
    {
        var condition = Holding(kind, priority);
        var alert = Raised(condition);
        var escalate = Assert.IsType<AlertChange.Escalate>(Assert.Single(Changes([condition], [alert], minutes)));
        Assert.Equal((level, then), (escalate.Level, escalate.Priority));

        alert.Acknowledge("Nurse", Now.ToDateTimeOffset());
        Assert.Empty(Changes([condition], [alert], minutes));
    }

    [Fact]
    public void An_outage_is_one_notice_in_place_of_its_peoples_alerts()
    {
        var people = Enumerable.Range(1, 4).Select(key => Person(key: key).SilentFor(minutes: 2)).ToArray();
        var notice = Assert.Single(Changes(Conditions(people), [])).Alert;
        Assert.Equal([1, 2, 3, 4], notice.Covers.Select(cover => cover.SubjectKey));
        Assert.Empty(Changes(Conditions(people, [notice]), [notice]));
    }

    [Fact]
    public void Field_case_37_a_notice_shrinks_as_its_people_are_heard_and_raises_nothing_else()
    {
        var notice = Assert.Single(Changes(Conditions(Ward(2, 2, 2, 2, 2)), [])).Alert;

        var shrink = Assert.IsType<AlertChange.Shrink>(Assert.Single(Changes(Conditions(Ward(0, 2, 2, 2, 2), [notice]), [notice])));
        Assert.Equal([2, 3, 4, 5], shrink.SubjectKeys);
        Assert.DoesNotContain("offline", shrink.Cause);
        Assert.IsType<AlertChange.End>(Assert.Single(Changes(Conditions(Ward(0, 0, 0, 0, 0), [notice]), [notice])));
    }

    [Fact]
    public void Somebody_who_has_left_a_notice_and_falls_silent_again_gets_their_own_alert()
    {
        var notice = Assert.Single(Changes(Conditions(Ward(9, 9, 9)), [])).Alert;
        notice.Covers[0].HasLeft = true;
        Assert.Equal(1, Assert.Single(Changes(Conditions(Ward(2, 9, 9), [notice]), [notice])).Alert.SubjectKey);
    }

    [Fact]
    public void A_notice_that_a_person_has_resolved_keeps_the_rest_quiet_when_one_is_heard()
    {
        var notice = Assert.Single(Changes(Conditions(Ward(9, 9, 9)), [])).Alert;
        notice.Resolve("Nurse", null, null, MinutesAgo(5).ToDateTimeOffset());

        Assert.Empty(Changes(Conditions(Ward(0, 9, 9), [notice]), [notice]));
        Assert.Equal(1, Assert.Single(Changes(Conditions(Ward(2, 9, 9), [notice]), [notice])).Alert.SubjectKey);
    }

    [Fact]
    public void Field_case_41_a_worker_that_is_behind_raises_no_silence_and_ends_none()
    {
        var behind = Now - TimeSpan.FromSeconds(110);
        Assert.Empty(Conditions([.. Ward(2, 2, 2).Select(person => person with { KnownUntil = behind })]));

        var alert = Assert.Single(Changes(Conditions(Ward(2)), [])).Alert;
        Assert.Empty(Changes(Conditions(Ward(2)[0] with { KnownUntil = default(ReceivedTime), Unresolved = [alert] }), [alert]));
    }

    [Fact]
    public void Field_case_43_resolving_the_warning_does_not_silence_an_overdue_turn()
    {
        var warning = Holding(AlertKind.TurnDue, AlertPriority.Low);
        var alert = Raised(warning);
        alert.Resolve("Nurse", null, null, Now.ToDateTimeOffset());
        Assert.Empty(Changes([warning], [], past: alert));

        var overdue = warning with { Cause = "Overdue.", Priority = AlertPriority.Medium };
        Assert.Equal("Overdue.", Assert.IsType<AlertChange.Raise>(Assert.Single(Changes([overdue], [], past: alert))).Alert.Cause);
    }

    [Fact]
    public void A_sensors_new_fault_rings_though_its_last_was_acknowledged()
    {
        var notice = Holding(AlertKind.SensorFault, AlertPriority.Low);
        var alert = Raised(notice);
        alert.Acknowledge("Nurse", Now.ToDateTimeOffset());

        var changes = Changes([notice with { At = MinutesAgo(0), Priority = AlertPriority.Medium }], [alert]);
        Assert.Equal([typeof(AlertChange.End), typeof(AlertChange.Raise)], changes.Select(change => change.GetType()));
    }

    private static PersonFacts[] Ward(params double[] silentMinutes) =>
        [.. silentMinutes.Select((minutes, index) => Person(key: index + 1).SilentFor(minutes))];

    private static Condition Holding(string kind, string priority = AlertPriority.Medium) =>
        Person().Condition(kind, MinutesAgo(5), priority, "A cause.");

    private static Alert Raised(Condition condition) => Assert.IsType<AlertChange.Raise>(Assert.Single(Changes([condition], []))).Alert;

    private static List<AlertChange> Changes(List<Condition> conditions, Alert[] current, int minutesLater = 0, Alert? past = null)
    {
        var stored = new StoredAlerts(current);
        if (past is not null)
        {
            stored.AddPast(past);
        }

        return AlertChanges.Between(conditions, stored, EveryTwoMinutes, Now + TimeSpan.FromMinutes(minutesLater));
    }
}
