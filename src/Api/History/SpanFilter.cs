using System.ComponentModel;
using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Postures;
using Microsoft.AspNetCore.Mvc;

namespace BsnCloud.Api.History;

internal abstract record SpanFilter
{
    protected const string MinSecondsText = "Leaves out what is shorter within the range.";

    protected abstract double? Shortest { get; }

    /// <summary>Checks the query at once, before any of an answer is sent.</summary>
    public Func<LabelledSpan, bool> ToCondition()
    {
        var labels = Labels();
        var leastMs = 1000 * Field.Between(Shortest ?? 0, "minSeconds", 0, TimeSpan.SecondsPerDay);
        return span => span.DurationMs >= leastMs && HasWantedLabel(span);

        bool HasWantedLabel(LabelledSpan span) => labels is null || labels.Contains(span.Label);
    }

    /// <summary>Null for all.</summary>
    protected abstract string[]? Labels();
}

internal sealed record PostureFilter(
    [FromQuery(Name = "posture")][property: Description("Postures, with commas between.")] string? Postures,
    [FromQuery(Name = "minSeconds")][property: Description(SpanFilter.MinSecondsText)] double? MinSeconds) : SpanFilter
{
    protected override double? Shortest => MinSeconds;

    protected override string[]? Labels()
    {
        if (string.IsNullOrEmpty(Postures))
        {
            return null;
        }

        var labels = Postures.Split(',', StringSplitOptions.TrimEntries);
        if (!labels.All(Posture.IsLabel))
        {
            throw new InputException("'posture' must be postures such as sitting or lying_left, with commas between.");
        }

        return labels;
    }
}

internal sealed record SegmentFilter(
    [FromQuery(Name = "kind")][property: Description("activity or rest; by default both.")] string? Kind,
    [FromQuery(Name = "minSeconds")][property: Description(SpanFilter.MinSecondsText)] double? MinSeconds) : SpanFilter
{
    protected override double? Shortest => MinSeconds;

    protected override string[]? Labels() => Field.AnyOf(Kind, "kind", Bout.Activity, Bout.Rest);
}
