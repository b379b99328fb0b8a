using Microsoft.Extensions.Time.Testing;

namespace BsnCloud.Night.Tests.Service;

/// <summary>A fake clock on which the short pauses that pace commits and repairs end at once: time stands still within a step.</summary>
internal sealed class NightClock() : FakeTimeProvider(new DateTimeOffset(2027, 1, 12, 22, 0, 0, Zero))
{
    private static readonly TimeSpan LongestPause = FromMilliseconds(50);

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var isPause = dueTime >= Zero && dueTime <= LongestPause && period == Timeout.InfiniteTimeSpan;
        if (!isPause)
        {
            return base.CreateTimer(callback, state, dueTime, period);
        }

        callback(state);
        return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, period);
    }
}
