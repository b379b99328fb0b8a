namespace BsnCloud.Tests.Support;

/// <summary>A clock whose date stands still until it is moved. Timers and elapsed time keep the machine's pace.</summary>
public sealed class HeldClock(DateTimeOffset start) : TimeProvider
{
    private long utcTicks = start.UtcTicks;

    public void Advance(TimeSpan by) => Interlocked.Add(ref utcTicks, by.Ticks);

    public void SetUtcNow(DateTimeOffset now) => Interlocked.Exchange(ref utcTicks, now.UtcTicks);

    public override DateTimeOffset GetUtcNow() => new(Interlocked.Read(ref utcTicks), TimeSpan.Zero);
}
