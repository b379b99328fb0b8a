using BsnCloud.Alerting.LifeCycle;
using BsnCloud.Alerting.Rules;
using BsnCloud.Alerting.Tests.Rules;
using BsnCloud.Domain.Alerts;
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
