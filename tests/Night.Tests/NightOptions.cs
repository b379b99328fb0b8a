using System.Globalization;

namespace BsnCloud.Night.Tests;

/// <param name="MostAtOnce">How many faults may strike one person together: 0, 1 or 2.</param>
/// <param name="Traced">The subject whose frames are printed as they arrive.</param>
internal sealed record NightOptions(IReadOnlyList<FaultKind> Kinds, int MostAtOnce = 2, int Rounds = 3, string? Traced = null)
{
    public static NightOptions Default { get; } = new(FaultKinds.All);

    public static NightOptions FromEnvironment()
    {
        var names = Variable("KINDS")?.Split(',', StringSplitOptions.TrimEntries);
        var kinds = names?.Select(Named).ToList() ?? FaultKinds.All;
        return new NightOptions(kinds, Math.Clamp(Number("AT_ONCE") ?? Default.MostAtOnce, 0, 2), Traced: Variable("TRACE"));
    }

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable($"BSN_NIGHT_{name}") is { Length: > 0 } value ? value : null;

    public static int? Number(string name) => Variable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    /// <summary>From a list such as <c>7,20-29</c>.</summary>
    public static IEnumerable<int> Seeds(string list) => list.Split(',').SelectMany(part =>
    {
        var ends = Array.ConvertAll(part.Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture));
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1);
    });

    public static FaultKind Named(string name) =>
        FaultKinds.All.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException($"'{name}' is no fault. Use {string.Join(", ", FaultKinds.All.Select(kind => kind.Name))}.");
}
