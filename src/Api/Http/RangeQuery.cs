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
    public TimeRange Open()
    {
        var from = Instant.Parse(From, "from") ?? DateTimeOffset.UnixEpoch;
        var to = Instant.Parse(To, "to") ?? DateTimeOffset.MaxValue;
        return Ordered(from, to);
    }

    /// <summary>For an answer in one piece: it ends now and lasts <paramref name="usual"/>, unless the caller says otherwise.</summary>
    public TimeRange Bounded(DateTimeOffset now, TimeSpan usual, TimeSpan longest)
    {
        var from = Instant.Parse(From, "from");
        var to = Instant.Parse(To, "to") ?? UsualEnd(from, now);
        var range = Ordered(from ?? UsualStart(to, usual), to);
        if (range.To - range.From > longest)
        {
            throw new InputException($"'from' and 'to' may be at most {InWords(longest)} apart. Ask for the range in parts.");
        }

        return range;
    }

    /// <summary>A start in the future gives an empty range, not an error.</summary>
    private static DateTimeOffset UsualEnd(DateTimeOffset? from, DateTimeOffset now) => from > now ? from.Value : now;

    /// <summary>An end at the very start of the calendar leaves no room before it, and gives an empty range.</summary>
    private static DateTimeOffset UsualStart(DateTimeOffset to, TimeSpan usual)
    {
        var room = to - DateTimeOffset.MinValue;
        return room > usual ? to - usual : to;
    }

    private static TimeRange Ordered(DateTimeOffset from, DateTimeOffset to)
    {
        if (from > to)
        {
            throw new InputException("'from' is after 'to'.");
        }

        return new TimeRange(from, to);
    }

    private static string InWords(TimeSpan span) => span switch
    {
        { TotalDays: >= 2 } => $"{span.TotalDays:0} days",
        { TotalHours: >= 2 } => $"{span.TotalHours:0} hours",
        _ => $"{span.TotalMinutes:0} minutes",
    };
}
