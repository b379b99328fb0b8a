using System.Text.Json;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Cli.Tests.Decode;

public sealed class DecodeCommandTests : IDisposable
{
    private readonly RecordingFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Json_lines_hold_postures_segments_and_alerts_and_a_bad_file_spoils_only_itself()
    {
        var good = folder.Write("a.csv");
        var missing = folder.PathOf("missing.csv");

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
        var thigh = await Bsn.RunAsync("decode", folder.Write("a.csv"), "--nodes", "thigh");
        var wavelet = await Bsn.RunAsync("decode", folder.Write("a.csv"), "--nodes", "waist", "--decoder", "wavelet");

        Assert.Contains("Falls are not detected", thigh.Output);
        Assert.Contains("0 falls", thigh.Output);
        Assert.Equal(1, wavelet.ExitCode);
        Assert.Contains("needs these nodes, which are missing: thigh", wavelet.Error);
    }

    [Fact]
    public async Task The_page_shows_the_fall_and_keeps_a_file_name_as_text()
    {
        var page = folder.PathOf("page.html");

        var result = await Bsn.RunAsync("decode", folder.Write("a&b'c.csv"), "--html", page, "--offline");

        var html = await File.ReadAllTextAsync(page);
        Assert.Contains("FALL: forward", result.Output);
        Assert.Contains("Fall at 0:00:20", html);
        Assert.Contains("a&amp;b&#39;c.csv", html);
        Assert.DoesNotContain("http", html.Replace("http-equiv", ""));
    }

    [Fact]
    public async Task Field_case_19_a_fault_is_told_in_json_in_text_and_on_the_page_and_is_no_fall()
    {
        var file = folder.Write("a.csv");
        var rows = (await File.ReadAllLinesAsync(file)).Select(row => row.Split(',')).ToList();
        rows.Skip(1).ToList().ForEach(cells => cells[3] = "3");
        await File.WriteAllLinesAsync(file, rows.Select(cells => string.Join(',', cells)));
        var page = folder.PathOf("page.html");

        var json = await Bsn.RunAsync("decode", file, "--json");
        var text = await Bsn.RunAsync("decode", file, "--nodes", "waist", "--html", page);

        var alert = Assert.Single(Lines(json)["alert"]);
        Assert.Equal(("sensor_fault", "waist"), (alert.Text("kind"), alert.Text("node")));
        Assert.Contains("stuck axis", alert.Text("cause"));
        Assert.InRange(alert.GetProperty("at").GetDouble(), 0, 2);
        Assert.InRange(alert.GetProperty("raisedAt").GetDouble(), 2, 15);
        Assert.Contains("SENSOR FAULT: The waist sensor has a stuck axis", text.Output);
        Assert.Contains("0 falls", text.Output);
        Assert.Contains("The waist sensor has a stuck axis", await File.ReadAllTextAsync(page));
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
    public async Task A_real_fall_alerts_and_lying_down_quickly_does_not(string trial, int alerts)
    {
        var result = await Bsn.RunAsync("decode", Repository.SharedData($"corpus/sisfall/SA01/{trial}.csv.gz"), "--json");

        Assert.Equal(alerts, Lines(result)["alert"].Count());
    }

    private static ILookup<string?, JsonElement> Lines(BsnResult result)
    {
        var lines = result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return lines.Select(line => JsonElement.Parse(line)).ToLookup(line => line.Text("type"));
    }
}
