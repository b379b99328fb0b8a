using System.Text.Json;
using BsnCloud.Domain.Postures;
using static System.FormattableString;

namespace BsnCloud.Cli.Tests.Decode;

public sealed class DecodeTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("bsn-decode").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task Json_lines_hold_postures_segments_and_alerts_and_a_bad_file_spoils_only_itself()
    {
        var (good, missing) = (Write("a.csv"), Path.Combine(folder, "missing.csv"));

        var result = await Bsn.RunAsync("decode", missing, good, "--json");

        var lines = Lines(result);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"bsn: {missing}: there is no such file.", result.Error);
        Assert.All(lines.SelectMany(type => type), line => Assert.Equal(good, line.Text("file")));
        Assert.Equal((Posture.Walking, Posture.Prone, 30), (lines["posture"].First().Text("posture"),
            lines["posture"].Last().Text("posture"), lines["posture"].Last().GetProperty("end").GetDouble()));
        Assert.NotEmpty(lines["segment"]);
        var alert = Assert.Single(lines["alert"]);
        Assert.InRange(alert.GetProperty("raisedAt").GetDouble() - alert.GetProperty("at").GetDouble(), 0.1, 3);
    }

    [Fact]
    public async Task Nodes_are_kept_as_asked_and_a_decoder_names_those_it_lacks()
    {
        var thigh = await Bsn.RunAsync("decode", Write("a.csv"), "--nodes", "thigh");
        var wavelet = await Bsn.RunAsync("decode", Write("a.csv"), "--nodes", "waist", "--decoder", "wavelet");

        Assert.Contains("Falls are not detected", thigh.Output);
        Assert.Contains("0 falls", thigh.Output);
        Assert.Equal(1, wavelet.ExitCode);
        Assert.Contains("needs these nodes, which are missing: thigh", wavelet.Error);
    }

    [Fact]
    public async Task The_page_shows_the_fall_and_keeps_a_file_name_as_text()
    {
        var page = Path.Combine(folder, "page.html");

        var result = await Bsn.RunAsync("decode", Write("a&b'c.csv"), "--html", page, "--offline");

        var html = await File.ReadAllTextAsync(page);
        Assert.Contains("FALL: forward", result.Output);
        Assert.Contains("Fall at 0:00:20", html);
        Assert.Contains("a&amp;b&#39;c.csv", html);
        Assert.DoesNotContain("http", html.Replace("http-equiv", ""));
    }

    [Fact]
    public async Task Eval_scores_against_the_labels()
    {
        Write("right.csv");
        Write("wrong.csv", label: Posture.Running);
        await File.WriteAllTextAsync(
            Path.Combine(folder, "index.csv"), "file,person,activity,fall\nright.csv,p1,fall,1\nwrong.csv,p2,other,0\n");

        var result = await Bsn.RunAsync("eval", folder);

        Assert.Matches(@"\| +0\.0 \| +50\.0% \| +33\.3% \|", result.Output);
        Assert.Matches(@"waist \| +1/1 = 100\.0% \| +0 \| +1/1 = 100\.0% \| +100\.0%", result.Output);
    }

    [Theory]
    [InlineData("phyphox.csv", 0, "480 samples", "m/s², relative time")]
    [InlineData("sensor-logger.csv", 0, "725 samples", "100 Hz, m/s², Unix time in ns, x y z in columns 5 4 3")]
    [InlineData("metawear.csv", 0, "999 samples", "100 Hz, g, Unix time in ms")]
    [InlineData("axivity.csv", 0, "210 samples", "g, Unix time in s")]
    [InlineData("actigraph.csv", 0, "989 samples", "80 Hz, g")]
    [InlineData("phyphox-gravity-removed.csv", 1, "gravity removed", "Acceleration with g")]
    [InlineData("movella-dot-gravity-removed.csv", 1, "gravity removed", "Acc_X")]
    [InlineData("actigraph-epoch-counts.csv", 1, "activity counts", "not raw")]
    public async Task Vendors_files_are_read_or_refused(string file, int exitCode, string words, string more)
    {
        var result = await Bsn.RunAsync("decode", Repository.SharedData($"exports/{file}"));

        Assert.Equal(exitCode, result.ExitCode);
        Assert.All(new[] { words, more }, expected => Assert.Contains(expected, result.Output + result.Error));
    }

    [Theory]
    [InlineData("F02_R01", 1)]
    [InlineData("D13_R01", 0)]
    public async Task A_real_fall_alerts_and_lying_down_quickly_does_not(string trial, int alerts) =>
        Assert.Equal(alerts,
            Lines(await Bsn.RunAsync("decode", Repository.SharedData($"corpus/sisfall/SA01/{trial}.csv.gz"), "--json"))["alert"].Count());

    private static ILookup<string?, JsonElement> Lines(BsnResult result) =>
        result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)).ToLookup(line =>
            line.Text("type"));

    private string Write(string name, string label = Posture.Walking)
    {
        var rows = from frame in new Scene("a", 1, "waist", "thigh").Do(Posture.Walking, 20).Fall(10).StartingAt(0)
                   from i in Enumerable.Range(0, 50)
                   let values = frame.Nodes.Select(node => node.Acceleration!)
                       .Select(axes => Invariant($"{axes.X[i] / 1000.0},{axes.Y[i] / 1000.0},{axes.Z[i] / 1000.0}"))
                   select Invariant(
                       $"{frame.TimeOf(i) / 1000.0},{string.Join(',', values)},{(frame.StartMs is >= 5000 and < 15_000 ? label : "")}");
        File.WriteAllLines(Path.Combine(folder, name), rows.Prepend("time,waist_x,waist_y,waist_z,thigh_x,thigh_y,thigh_z,label"));
        return Path.Combine(folder, name);
    }
}
