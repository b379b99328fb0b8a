using System.Diagnostics;
using System.Text.Json;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using static System.FormattableString;

namespace BsnCloud.Cli.Tests.Gateway;

public sealed class GatewayCommandTests : IAsyncLifetime
{
    private TestService service = null!;
    private string key = "";
    private string recording = "";

    public async ValueTask InitializeAsync()
    {
        service = await TestService.StartAsync();
        key = await service.CreateKeyAsync(Role.Gateway);
        await service.Admin.AddSubjectAsync("a");
        var rows = new Scene("a", 1, "chest", "right_wrist", "left_thigh").Do(Posture.Sitting, 60).Do(Posture.Walking, 40).Fall(20)
            .StartingAt(0)
            .SelectMany(frame => Enumerable.Range(0, frame.SampleCount)
            .Select(i => Invariant($"{frame.TimeOf(i).UnixMs / 1000.0},") + string.Join(',', frame.Nodes
                .Select(node => node.Acceleration!)
                .Select(axes => Invariant($"{axes.X[i] / 1000.0},{axes.Y[i] / 1000.0},{axes.Z[i] / 1000.0}")))));
        const string header =
            "time,chest_x,chest_y,chest_z,right_wrist_x,right_wrist_y,right_wrist_z,left_thigh_x,left_thigh_y,left_thigh_z";
        recording = Path.Combine(service.Folder, "fall.csv");
        await File.WriteAllLinesAsync(recording, rows.Prepend(header));
    }

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_fast_replay_ends_now_and_raises_one_alert(bool mqtt)
    {
        var beforeMs = service.NowMs;
        var result = await ReplayAsync(mqtt ? service.MqttUrl : service.Url, key, "a");
        var afterMs = service.NowMs;
        Assert.Equal((0, ""), (result.ExitCode, result.Output));
        Assert.Contains("All 120 frames were acknowledged", result.Error);
        var alert = Assert.Single(await FallsAsync());
        Assert.InRange(alert.UnixMs("at") + 19_300, beforeMs - 500, afterMs + 500);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_refused_key_and_rejected_frames_fail_the_replay_with_the_reason(bool mqtt)
    {
        var server = mqtt ? service.MqttUrl : service.Url;
        Fails(await ReplayAsync(server, "bsn_wrong", "a"), "refused the key");
        Fails(await ReplayAsync(server, await service.CreateKeyAsync(Role.Reader), "a"), "refused the key");
        Fails(await ReplayAsync(server, key, "nobody"), "frames were rejected: Unknown subject 'nobody'");
    }

    [Fact]
    public async Task Replays_at_the_same_time_do_not_share_a_spool()
    {
        await service.Admin.AddSubjectAsync("b");
        var results = await Task.WhenAll(ReplayAsync(service.Url, key, "a"), ReplayAsync(service.Url, key, "b"));
        Assert.All(results, result => Assert.Contains("All 120 frames were acknowledged", result.Error));
    }

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("127.0.0.9")]
    public async Task Tls_needs_the_private_authority_and_the_right_name(string certifiedFor)
    {
        using TestCertificate tls = new(certifiedFor), other = new();
        await using var secure = await TestService.StartAsync(
            Store.Sqlite, null, "Urls=https://127.0.0.1:0", "Mqtt=mqtts://127.0.0.1:0", $"Tls:Certificate={tls.Certificate}",
            $"Tls:Key={tls.Key}");
        foreach (var server in new[] { secure.Url, secure.MqttUrl })
        {
            Fails(await ReplayAsync(server, secure.Admin.Key, "a"), "No TLS connection");
            Fails(await ReplayAsync(server, secure.Admin.Key, "a", "--ca", other.Authority), "No TLS connection");

            // That service has no subjects, so this answer has come through the connection.
            Fails(await ReplayAsync(server, secure.Admin.Key, "a", "--ca", tls.Authority), certifiedFor == "127.0.0.1"
                ? "Unknown subject"
                : "No TLS connection");
        }
    }

    [Fact]
    public async Task Edge_mode_sends_states_and_the_service_still_finds_the_fall()
    {
        await service.Admin.PatchAsync("subjects/a", new { decoder = DecoderName.LayeredHmm });
        Assert.Equal(0, (await ReplayAsync(service.Url, key, "a", "--edge")).ExitCode);
        Assert.Single(await FallsAsync());
        await Eventually.GetAsync(() => service.Admin.ListAsync($"subjects/a/postures?{LastHour()}"), spans => spans.Exists(
            span => span.Text("posture") == Posture.Walking));
        Assert.InRange((await service.Admin.Http.GetStringAsync($"/api/v1/subjects/a/samples?{LastHour()}"))
            .Count(letter => letter == '\n'), 400, 1000);
    }

    [Theory]
    [InlineData(DecoderName.Default)]
    [InlineData(DecoderName.MultimodalHmm)]
    [InlineData(DecoderName.Threshold)]
    [InlineData(DecoderName.LayeredHmm)]
    [InlineData(DecoderName.Wavelet)]
    [InlineData(DecoderName.TiltTable)]
    public async Task Any_decoder_runs_on_the_gateway_without_a_server(string decoder)
    {
        var result = await Bsn.RunAsync("gateway", "--subject", "a", "--replay", recording, "--speed", "1000", "--decoder", decoder);
        var lines = result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))
            .ToLookup(line => line.Text("type"));
        Assert.Equal(0, result.ExitCode);
        Assert.NotEmpty(lines["posture"]);
        Assert.Equal("fall", Assert.Single(lines["alert"]).Text("kind"));
    }

    [Fact]
    public async Task A_model_file_changes_what_the_gateway_decodes()
    {
        var model = Path.Combine(service.Folder, "table.json");
        string[] command =
            ["gateway", "--subject", "a", "--replay", recording, "--speed", "1000", "--decoder", DecoderName.TiltTable, "--model", model];
        await File.WriteAllBytesAsync(model, new TiltTable([new("on_a_chair", TiltTable.Upright, TiltTable.FaceUp)]).ToBytes());
        Assert.Contains("\"posture\":\"on_a_chair\"", (await Bsn.RunAsync(command)).Output);
        await File.WriteAllTextAsync(model, "nonsense");
        Fails(await Bsn.RunAsync(command), "model");
    }

    [Fact]
    public async Task A_killed_gateway_sends_its_spool_at_the_next_start()
    {
        await service.StopAsync();
        string[] arguments =
            ["gateway", "--server", service.Url, "--key", key, "--spool", Path.Combine(service.Folder, "spool"), "--stdin"];
        var frames = new Scene("a").Do(Posture.Walking, 10).Fall(10).EndingAt(service.NowMs);
        using (var first = Start(arguments))
        {
            // Lines are handled in order, so the complaint about the last shows that the frames are in the spool.
            await first.StandardInput.BaseStream.WriteAsync(
                (byte[])[.. JsonFrames.Write(frames), (byte)'\n', .. Enumerable.Repeat((byte)'\n', 20_000), .. "{\n"u8]);
            await first.StandardInput.BaseStream.FlushAsync();
            while (await first.StandardError.ReadLineAsync() is { } line && !line.Contains("Skipped input", StringComparison.Ordinal))
            {
            }

            first.Kill();
            await first.WaitForExitAsync();
        }

        await service.StartAgainAsync();
        using var second = Start(arguments);
        second.StandardInput.Close();
        Assert.Contains("All 20 frames were acknowledged", await second.StandardError.ReadToEndAsync());
        Assert.Single(await FallsAsync());
    }

    [Theory]
    [InlineData("--server http://127.0.0.1:1 --key k", "Give a source")]
    [InlineData("--server http://127.0.0.1:1 --key k --stdin --serial a", "exactly one of")]
    [InlineData("--server localhost:1 --key k --stdin --spool SPOOL", "The server must be an address")]
    [InlineData("--subject a --replay FILE", "Give --server")]
    [InlineData("--subject a --replay FILE --speed 0 --decoder default", "--speed must be a number above 0")]
    [InlineData("--subject a --replay missing.csv --decoder default", "missing.csv")]
    [InlineData("--server http://127.0.0.1:1 --key k --replay FILE", "Give --subject")]
    [InlineData("--server http://127.0.0.1:1 --key k --subject a --replay FILE --spool FILE", "Cannot write to the spool folder")]
    [InlineData("--server http://127.0.0.1:1 --key k --subject a --replay FILE --mounting auto", "apply to --decoder and --edge")]
    public async Task A_mistake_gets_one_clear_line(string flags, string cause) => Fails(
        await Bsn.RunAsync(["gateway", .. flags.Split(' ')
            .Select(word => word switch { "FILE" => recording, "SPOOL" => service.Folder, _ => word })]), cause);

    private static void Fails(BsnResult result, string cause)
    {
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Error.Split('\n').Single(line => line.StartsWith("bsn: ", StringComparison.Ordinal)));
    }

    private static Process Start(string[] arguments)
    {
        var start = Bsn.StartInfo(arguments);
        start.RedirectStandardInput = true;
        return Process.Start(start)!;
    }

    private static string LastHour() => Invariant($"from={DateTime.UtcNow.AddHours(-1):O}&to={DateTime.UtcNow:O}");

    private Task<List<JsonElement>> FallsAsync() => Eventually.GetAsync(() => service.Admin.AlertsAsync("a"), alerts => alerts.Count > 0);

    private Task<BsnResult> ReplayAsync(string server, string secret, string subject, params string[] more) =>
        Bsn.RunAsync(
            ["gateway", "--server", server, "--key", secret, "--subject", subject, "--replay", recording, "--speed", "1000", .. more]);
}
