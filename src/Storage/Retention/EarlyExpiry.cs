using BsnCloud.Domain.Time;
using BsnCloud.Storage.Background;
using BsnCloud.Storage.Space;
using Microsoft.Extensions.Logging;

namespace BsnCloud.Storage.Retention;

/// <summary>While space is short, deletes the oldest frames a slice at a time, if the operator has allowed it.</summary>
internal sealed partial class EarlyExpiry(
    Database database, RetentionSettings settings, SpaceGate gate, TimeProvider clock, ILogger<EarlyExpiry> logger)
    : Repeater(database.IsPostgres ? PostgresPeriod : SqlitePeriod, clock, logger)
{
    private const int SlicesInRetention = 100;

    /// <summary>Long enough for the room that a slice has left to be measured. PostgreSQL may have to vacuum first.</summary>
    private static readonly TimeSpan SqlitePeriod = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan PostgresPeriod = TimeSpan.FromMinutes(2);

    private readonly ExpiredRows rows = new(database);

    public async Task MakeRoomAsync(CancellationToken cancellation)
    {
        if (settings.RawDaysWhenShort is not { } leastDays || gate.Level == SpaceLevel.Ample)
        {
            return;
        }

        var now = Clock.ReceivedNow().AsMeasured();
        var sliceDays = (settings.RawDays - leastDays) / SlicesInRetention;
        for (var slicesKept = SlicesInRetention - 1; slicesKept >= 0; slicesKept--)
        {
            var keptDays = leastDays + (slicesKept * sliceDays);
            if (await rows.DropFramesAsync(now - TimeSpan.FromDays(keptDays), cancellation))
            {
                LogDeleted(keptDays);
                return;
            }
        }
    }

    protected override Task RunOnceAsync(CancellationToken cancellation) => MakeRoomAsync(cancellation);

    [LoggerMessage(
        123, LogLevel.Warning, "Space is short: frames older than {Days:F2} days are deleted, as Retention:RawDaysWhenShort allows")]
    private partial void LogDeleted(double days);
}
