using BsnCloud.Night.Tests.Faults.Links;
using BsnCloud.Night.Tests.Service;

namespace BsnCloud.Night.Tests.Faults.Outages;

/// <summary>Field case 37: a nurse acknowledges a dead gateway's notice, and then the other gateway hears one of its people.</summary>
internal sealed class OneIsHeardAgain(Setting setting)
    : GatewayOutage(setting, Period.Of(setting.Moment - setting.Chance.Seconds(0, 60), setting.Chance.Seconds(130, 160)))
{
    private static readonly TimeSpan AcknowledgedAfter = FromSeconds(80);
    private static readonly TimeSpan HeardAfter = FromSeconds(90);

    private Alert? notice;

    public override string Values => $"{Resident} is heard at {HeardAt.Text()}";

    private ReceivedTime HeardAt => Period.From + HeardAfter;

    public override Period DutyPeriodOf(Resident resident) => resident == Resident ? new Period(Period.From, HeardAt) : Period;

    public override IEnumerable<Packet> Alter(Packet packet)
    {
        var hasMoved = packet.Resident == Resident && packet.Due >= HeardAt;
        return [hasMoved ? packet with { Gateway = Ward.OtherThan(Resident.Gateway) } : packet];
    }

    public override void Act(Pipeline service, ReceivedTime now)
    {
        base.Act(service, now);
        var isTime = new Period(Period.From + AcknowledgedAfter, HeardAt).Contains(now);
        if (isTime && notice is null && !service.Database.IsDown)
        {
            notice = service.Alerts.LastOrDefault(alert => alert is { SubjectKey: null, State: AlertState.Open });
            if (notice is not null)
            {
                service.Acknowledge(notice);
            }
        }
    }

    public override IEnumerable<string> Complaints(Round round, IReadOnlyList<Alert> alerts)
    {
        if (notice is null)
        {
            yield break;
        }

        var heard = People.Where(person => person == Resident || round.FaultsOf(person).OfType<ThroughTwoGateways>().Any());
        var stillSilent = notice.Covers.Select(cover => cover.SubjectKey).Except(heard.Select(person => person.Subject.Key)).ToList();
        var afterwards = new Period(HeardAt, Period.Until);
        var fresh = alerts.Where(alert => alert.Kind == AlertKind.NoData && afterwards.Contains(ReceivedTime.From(alert.RaisedAt)));
        if (fresh.Any(alert => alert.SubjectKey is not { } key || stillSilent.Contains(key)))
        {
            yield return "was heard again, and the acknowledged notice gave way to new alerts";
        }
    }
}
