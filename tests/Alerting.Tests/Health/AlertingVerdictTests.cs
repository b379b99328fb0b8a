using BsnCloud.Alerting.Health;
using BsnCloud.Domain.Journal;
using BsnCloud.Domain.Time;
using BsnCloud.Storage.Health;
using BsnCloud.Storage.Workers;

namespace BsnCloud.Alerting.Tests.Health;

public sealed class AlertingVerdictTests
{
    private static readonly ReceivedTime Now = new(1_800_000_000_000);

    /// <summary>As old as everything gets in a busy, healthy service.</summary>
    private static readonly AlertingEvidence Healthy = new(
        new IntakeTimes(Committed: Ago(3), Failed: Ago(60), NoSpace: default, Overloaded: default),
        [new WorkerBeat(1, Now.UnixMs, LagMs: 0)],
        new AlertingProgress([.. Partitions.All.Select(_ => Ago(4))], RulesRanAt: Ago(7)));

    [Fact]
    public void A_busy_service_is_healthy() =>
        Assert.Equal(new AlertingVerdict(null, DatabaseWorks: true, WorkersWork: true, TimeSpan.Zero), AlertingVerdict.Of(Healthy, Now));

    [Theory]
    [InlineData("disk_full", false, true)]
    [InlineData("commit_fails", false, true)]
    [InlineData("no_commit", true, true)]
    [InlineData("overloaded", true, true)]
    [InlineData("no_worker", true, false)]
    [InlineData("behind", true, false)]
    [InlineData("rules", true, false)]
    public void Field_case_40_each_missing_proof_is_named(string fault, bool databaseWorks, bool workersWork)
    {
        var (intake, _, progress) = Healthy;
        var evidence = fault switch
        {
            "disk_full" => Healthy with { Intake = intake with { NoSpace = Ago(1) } },
            "commit_fails" => Healthy with { Intake = intake with { Failed = Ago(1) } },
            "no_commit" => Healthy with { Intake = intake with { Committed = Ago(7) } },
            "overloaded" => Healthy with { Intake = intake with { Overloaded = Ago(1) } },
            "no_worker" => Healthy with { Workers = [] },
            "behind" => Healthy with { Progress = progress with { DecodedUntil = [.. progress.DecodedUntil.Skip(1), Ago(11)] } },
            _ => Healthy with { Progress = progress with { RulesRanAt = Ago(16) } },
        };

        var verdict = AlertingVerdict.Of(evidence, Now);

        Assert.Equal((fault, databaseWorks, workersWork), (verdict.Fault?.Name, verdict.DatabaseWorks, verdict.WorkersWork));
    }

    [Fact]
    public void A_clock_that_is_set_back_keeps_no_proof_fresh() => Assert.NotNull(AlertingVerdict.Of(Healthy, Ago(3600)).Fault);

    private static ReceivedTime Ago(double seconds) => Now - TimeSpan.FromSeconds(seconds);
}
