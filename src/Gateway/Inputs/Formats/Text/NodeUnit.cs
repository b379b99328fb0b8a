using System.Numerics;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Checks;
using BsnCloud.Recordings;

namespace BsnCloud.Gateway.Inputs.Formats.Text;

/// <summary>The unit of one node of live CSV, kept by <see cref="UnitCheck"/>.</summary>
internal sealed class NodeUnit
{
    /// <summary>Gravity that is read in a wrong unit lies outside these. So do free fall and impacts, but only for an instant.</summary>
    private const double LeastUsualG = 0.25;
    private const double MostUsualG = 4;

    private static readonly AccelerationUnit[] Known = [new("g", 1), new("m/s²", Sample.MetresPerSecondSquaredInG), new("mg", 1000)];

    private readonly UnitCheck check;

    /// <summary>The check knows the usual units alone, so a sensor's own counts are shown to it as g.</summary>
    private readonly double counts;

    /// <param name="isGuess">Nothing has shown the unit, so one second is enough to overturn it.</param>
    public NodeUnit(AccelerationUnit first, bool isGuess, double rateHz)
    {
        Unit = first;
        check = new UnitCheck(rateHz);
        counts = Array.Exists(Known, unit => unit.OneG == first.OneG) ? 1 : first.OneG;

        // A second of rest in this unit makes the check ask for as much evidence against it as against one that it has found.
        var rest = new Vector3(0, 0, (float)(first.OneG / counts));
        while (!isGuess && check.OneG is null)
        {
            check.Add(rest);
        }
    }

    public AccelerationUnit Unit { get; private set; }

    public bool IsGuess => check.OneG is null;

    public bool IsInDoubt => check.IsInDoubt;

    /// <summary>False for a dropout, which shows nothing.</summary>
    public static bool IsMeasured(Vector3 raw) => raw.LengthSquared() is > 0 and < float.PositiveInfinity;

    public bool IsUsual(Vector3 raw) => raw.Length() / Unit.OneG is > LeastUsualG and < MostUsualG;

    /// <returns>Whether the sample has decided the unit, for the first time or anew.</returns>
    public bool Add(Vector3 raw)
    {
        if (!check.Add(raw / (float)counts) || check.OneG is not { } found)
        {
            return false;
        }

        var oneG = found * counts;
        Unit = Array.Find(Known, unit => unit.OneG == oneG) ?? new AccelerationUnit(FormattableString.Invariant($"{oneG:0.#} to the g"), oneG);
        return true;
    }
}
