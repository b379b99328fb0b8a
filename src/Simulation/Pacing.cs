using BsnCloud.Domain.Time;

namespace BsnCloud.Simulation;

internal static class Pacing
{
    /// <summary>Ends at once when the moment has passed, so a sender that is late catches up.</summary>
    public static Task DelayUntilAsync(this TimeProvider clock, ReceivedTime due, CancellationToken cancellation)
    {
        var wait = due - clock.ReceivedNow();
        if (wait < TimeSpan.Zero)
        {
            wait = TimeSpan.Zero;
        }

        return Task.Delay(wait, clock, cancellation);
    }
}
