namespace BsnCloud.Recordings;

/// <summary>What the user says about a file. Whatever is null is detected.</summary>
public sealed record RecordingOptions
{
    /// <summary>The name for the node of a one-sensor file.</summary>
    public string? Placement { get; init; }

    /// <summary>The nodes to keep.</summary>
    public IReadOnlyList<string>? Nodes { get; init; }

    /// <summary><c>g</c>, <c>mg</c>, <c>m/s2</c>, or the number that stands for one g.</summary>
    public string? Unit { get; init; }

    public double? RateHz { get; init; }

    /// <summary><c>s</c>, <c>ms</c>, <c>us</c> or <c>ns</c>.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>A name for each column, with commas between, in place of the header; <c>-</c> skips one.</summary>
    public string? Columns { get; init; }

    /// <summary>Whether to read the <c>label</c> column.</summary>
    public bool Labels { get; init; }
}
