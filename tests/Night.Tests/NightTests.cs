using BsnCloud.Night.Tests.Checks;

namespace BsnCloud.Night.Tests;

public sealed class NightTests
{
    public static TheoryData<int> QuickSeeds => [1, 2];

    public static TheoryData<int> SeedsThatOnceFailed => [4, 9, 12, 17, 19, 21, 23, 36, 38, 40, 55];

    [Theory]
    [MemberData(nameof(QuickSeeds))]
    [MemberData(nameof(SeedsThatOnceFailed))]
    public void Everybody_is_protected_or_told(int seed) => AssertPassed(Play(seed, NightOptions.Default));

    [Fact]
    public void Without_faults_every_fall_alerts_and_nothing_else_is_wrong() =>
        AssertPassed(Play(1, NightOptions.Default with { MostAtOnce = 0, Rounds = 1 }));

    [Fact]
    public void The_same_seed_gives_the_same_night()
    {
        static List<string> Story() =>
            [.. Play(5, NightOptions.Default with { Rounds = 1 }).SelectMany(report => report.Alerts).Select(Screen.Describe)];

        var first = Story();

        Assert.NotEmpty(first);
        Assert.Equal(first, Story());
    }

    /// <summary>Goes on after a failure, and prints a table. See docs/simulation.md.</summary>
    [Fact(Explicit = true)]
    public void The_nights_that_the_environment_asks_for()
    {
        var seeds = NightOptions.Variable("SEEDS");
        var faults = NightOptions.Number("FAULTS");
        Assert.SkipWhen(seeds is null && faults is null, "Set BSN_NIGHT_SEEDS or BSN_NIGHT_FAULTS for a long run.");

        var options = NightOptions.FromEnvironment();
        var reports = new List<RoundReport>();
        foreach (var seed in NightOptions.Seeds(seeds ?? $"1-{faults}"))
        {
            var night = Play(seed, options);
            night.ForEach(report => Console.Write(report.Explain()));
            reports.AddRange(night);
            if (reports.Sum(report => report.Faults.Count) >= faults)
            {
                break;
            }
        }

        Console.WriteLine(RoundReport.Table(reports));
        var failedSeeds = reports.Where(report => report.Failures.Count > 0).Select(report => report.Seed).ToList();
        Assert.True(failedSeeds.Count == 0, $"Seeds that failed: {string.Join(',', failedSeeds)}");
    }

    private static List<RoundReport> Play(int seed, NightOptions options)
    {
        using var night = new SimulatedNight(seed, options);
        try
        {
            return night.Play();
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException($"The night of seed {seed} broke off.", failure);
        }
    }

    private static void AssertPassed(List<RoundReport> reports)
    {
        var failures = string.Concat(reports.Select(report => report.Explain()));
        Assert.True(failures.Length == 0, failures);
    }
}
