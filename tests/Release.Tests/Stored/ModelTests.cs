using System.Text.Json;
using BsnCloud.Release.Tests.Comparing;

namespace BsnCloud.Release.Tests.Stored;

public class ModelTests
{
    /// <summary>Leaves room for a decoder to improve, but not for the shipped model to stand in.</summary>
    private const double LeastAgreement = 0.9;

    public static TheoryData<string, string> EveryModel()
    {
        var models = new TheoryData<string, string>();
        foreach (var version in Fixtures.Versions)
        {
            foreach (var file in new Fixtures(version).NamesIn("models").Where(name => Path.GetExtension(name) == ".json"))
            {
                models.Add(version, Path.GetFileNameWithoutExtension(file));
            }
        }

        return models;
    }

    [Theory]
    [MemberData(nameof(EveryModel))]
    public async Task A_personal_model_decodes_as_it_did(string version, string decoder)
    {
        var fixtures = new Fixtures(version);
        var released = LinesOf(await File.ReadAllTextAsync(fixtures.PathOf($"models/{decoder}.decoded.jsonl")));
        string[] decode = ["decode", fixtures.PathOf("models/recording.csv.gz"), "--json", "--decoder", decoder];

        var personal = LinesOf((await Bsn.RunAsync([.. decode, "--model", fixtures.PathOf($"models/{decoder}.json")])).Output);
        var shipped = LinesOf((await Bsn.RunAsync(decode)).Output);

        Assert.InRange(Agreement(released, personal), LeastAgreement, 1);
        Assert.True(Agreement(released, shipped) < LeastAgreement, "The shipped model says the same, so this shows nothing.");
        foreach (var line in released.DistinctBy(line => line.Text("type")))
        {
            var today = personal.Find(other => other.Text("type") == line.Text("type"));
            Breaks.AssertNone(JsonShapes.Breaks(line, today, $"decode --json: {line.Text("type")}"));
        }
    }

    private static List<JsonElement> LinesOf(string text) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    /// <summary>The share of the release's seconds that have the same posture today.</summary>
    private static double Agreement(List<JsonElement> released, List<JsonElement> today)
    {
        var before = PostureBySecond(released);
        var after = PostureBySecond(today);
        return (double)before.Count(second => after.GetValueOrDefault(second.Key) == second.Value) / before.Count;
    }

    private static Dictionary<int, string?> PostureBySecond(List<JsonElement> lines)
    {
        var postures = new Dictionary<int, string?>();
        foreach (var line in lines.Where(line => line.Text("type") == "posture"))
        {
            var first = (int)Math.Ceiling(line.GetProperty("start").GetDouble());
            for (var second = first; second < line.GetProperty("end").GetDouble(); second++)
            {
                postures[second] = line.Text("posture");
            }
        }

        return postures;
    }
}
