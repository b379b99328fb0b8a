using System.Globalization;

namespace BsnCloud.Night.Tests;

/// <summary>A stretch of true time, which is the service's.</summary>
internal readonly record struct Period(ReceivedTime From, ReceivedTime Until)
{
    public static Period Of(ReceivedTime from, TimeSpan length) => new(from, from + length);

    public bool Contains(ReceivedTime time) => From <= time && time < Until;

    public bool Overlaps(Period other) => From < other.Until && other.From < Until;

    public override string ToString() => $"{From.Text()} to {Until.Text()}";
}

internal static class TimeText
{
    public static string Text(this ReceivedTime time) => time.ToDateTimeOffset().Text();

    public static string Text(this DateTimeOffset time) => time.ToString("HH:mm:ss.f", CultureInfo.InvariantCulture);

    public static string Text(this TimeSpan length) => FormattableString.Invariant($"{length.TotalSeconds:0.###} s");
}
