using BsnCloud.Alerting.Rules;
using BsnCloud.Domain.Alerts;
using static BsnCloud.Alerting.Tests.Rules.Night;

namespace BsnCloud.Alerting.Tests.Rules;

public class AlertRulesTests
{
    [Fact]
    public void Nothing_holds_for_a_sleeper_with_a_working_sensor() => Assert.Empty(Conditions(Person()));

    [Fact]
    public void Nothing_holds_for_somebody_who_is_discharged()
    {
        var person = Person().SilentFor(30) with { Unresolved = [Fall(minutesAgo: 30)] };
        Assert.Equal([AlertKind.LongLie, AlertKind.NoData], Conditions(person).Select(condition => condition.Kind));

        person.Subject.DischargedAt = Now.ToDateTimeOffset();
        Assert.Empty(Conditions(person));
    }

    [Fact]
    public void A_pause_silences_all_but_a_long_lie()
    {
        var person = Person().SilentFor(30).PausedUntil(MinutesAgo(-5)) with { Unresolved = [Fall(minutesAgo: 30)] };
        Assert.Equal(AlertKind.LongLie, Assert.Single(Conditions(person)).Kind);
    }

    [Fact]
    public void Every_named_kind_has_a_rule()
    {
        var named = typeof(AlertKind).GetFields().Select(field => (string)field.GetRawConstantValue()!);
        Assert.Empty(named.Except(AlertRules.Kinds));
    }

    [Fact]
    public void Every_kind_is_in_the_manual()
    {
        var manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "alerts.md"));
        Assert.All(AlertRules.Kinds, kind => Assert.Contains($"`{kind}`", manual));
    }
}
