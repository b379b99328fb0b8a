using BsnCloud.Domain.Postures;

namespace BsnCloud.Api.Summaries;

/// <summary>A day's totals with its alerts, which are read afresh because a verdict on one may come at any time.</summary>
internal sealed record DayFigures(LocalDay Day, DayTotals Totals, int Falls, int FalseAlarms, int OverdueTurns)
{
    public long WearMs { get; } = Totals.WearMs;

    public long WalkingMs { get; } = Totals.MsIn(Posture.IsAmbulating);

    public long SittingMs { get; } = Totals.MsIn(Posture.IsSeated);

    public long LyingMs { get; } = Totals.MsIn(Posture.IsLying);
}
