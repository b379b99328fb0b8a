using System.Text.Json.Serialization;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Subjects;

namespace BsnCloud.Api.Subjects;

/// <summary>Local times such as <c>22:00</c>. Equal times mean all day.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record HoursRequest(TimeOnly? From, TimeOnly? To);

/// <summary>The thresholds to change. Null switches an optional rule off, and gives any other its default.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed class MonitoringPatch : Patch
{
    private static readonly MonitoringSettings Usual = new();

    public double? LongLieMinutes { get; set => field = Sent(value); }

    public double? NoDataSeconds { get; set => field = Sent(value); }

    public double? NotWornMinutes { get; set => field = Sent(value); }

    public double? LowBatteryLevel { get; set => field = Sent(value); }

    public HoursRequest? BedExit { get; set => field = Sent(value); }

    public double? TurnEveryMinutes { get; set => field = Sent(value); }

    public double? InactivityMinutes { get; set => field = Sent(value); }

    public HoursRequest? InactivityHours { get; set => field = Sent(value); }

    public MonitoringSettings Over(MonitoringSettings old)
    {
        var settings = old with
        {
            LongLieMinutes = SentOr(nameof(LongLieMinutes), LongLieMinutes ?? Usual.LongLieMinutes, old.LongLieMinutes),
            NoDataSeconds = SentOr(nameof(NoDataSeconds), NoDataSeconds ?? Usual.NoDataSeconds, old.NoDataSeconds),
            NotWornMinutes = SentOr(nameof(NotWornMinutes), NotWornMinutes ?? Usual.NotWornMinutes, old.NotWornMinutes),
            LowBatteryLevel = SentOr(nameof(LowBatteryLevel), LowBatteryLevel ?? Usual.LowBatteryLevel, old.LowBatteryLevel),
            BedExit = SentOr(nameof(BedExit), HoursOf(BedExit, "bedExit"), old.BedExit),
            TurnEveryMinutes = SentOr(nameof(TurnEveryMinutes), TurnEveryMinutes, old.TurnEveryMinutes),
            InactivityMinutes = SentOr(nameof(InactivityMinutes), InactivityMinutes, old.InactivityMinutes),
            InactivityHours = SentOr(nameof(InactivityHours), HoursOf(InactivityHours, "inactivityHours"), old.InactivityHours),
        };
        var problems = settings.Problems().Select(found => found.Problem).ToList();
        if (problems.Count > 0)
        {
            throw new InputException(string.Join(' ', problems));
        }

        return settings;
    }

    private static DailyHours? HoursOf(HoursRequest? hours, string name) => hours switch
    {
        null => null,
        { From: { } from, To: { } to } => new DailyHours(from, to),
        _ => throw new InputException($"'{name}' needs 'from' and 'to', such as 22:00 and 06:00."),
    };

    private T SentOr<T>(string property, T sent, T old) => Has(property) ? sent : old;
}
