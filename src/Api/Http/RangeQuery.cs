using System.ComponentModel;
using BsnCloud.Domain;
using BsnCloud.Domain.Time;
using Microsoft.AspNetCore.Mvc;

namespace BsnCloud.Api.Http;

/// <summary><c>?from=&amp;to=</c>. Bind it with <c>[AsParameters]</c>.</summary>
internal sealed record RangeQuery(
    [FromQuery(Name = "from")][property: Description("The start: ISO 8601 or Unix milliseconds.")] string? From,
    [FromQuery(Name = "to")][property: Description("The end, which is left out: ISO 8601 or Unix milliseconds.")] string? To)
{
    /// <summary>For a paged list: an end that is not given is open.</summary>
    public TimeRange Open() =>
        Ordered(Instant.Parse(From, "from") ?? DateTimeOffset.UnixEpoch, Instant.Parse(To, "to") ?? DateTimeOffset.MaxValue);

    /// <summary>For an answer in one piece: it ends now and lasts <paramref name="usual"/>, unless the caller says otherwise.</summary>
    public TimeRange Bounded(DateTimeOffset now, TimeSpan usual, TimeSpan longest)
    {
        var from = Instant.Parse(From, "from");
        var to = Instant.Parse(To, "to") ?? (from > now ? from.Value : now);
        var range = Ordered(from ?? (to - DateTimeOffset.MinValue > usual ? to - usual : to), to);
        return range.To - range.From <= longest
            ? range
            : throw new InputException($"'from' and 'to' may be at most {InWords(longest)} apart. Ask for the range in parts.");
    }

    private static TimeRange Ordered(DateTimeOffset from, DateTimeOffset to) =>
        from <= to ? new TimeRange(from, to) : throw new InputException("'from' is after 'to'.");

    private static string InWords(TimeSpan span) =>
        span.TotalDays >= 2 ? $"{span.TotalDays:0} days" : span.TotalHours >= 2 ? $"{span.TotalHours:0} hours"
        : $"{span.TotalMinutes:0} minutes";
}

internal readonly record struct TimeRange(DateTimeOffset From, DateTimeOffset To)
{
    public long FromMs => From.ToUnixTimeMilliseconds();

    public long ToMs => To.ToUnixTimeMilliseconds();
}
