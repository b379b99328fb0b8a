using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using BsnCloud.Domain.Access;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace BsnCloud.Ingest.Tests.Mqtt;

public class MqttIngestTests
{
    private const string Topic = "bsn/v1/frames";

    [Theory]
    [InlineData(MqttProtocolVersion.V311)]
    [InlineData(MqttProtocolVersion.V500)]
    public async Task Frames_in_every_encoding_are_decoded_and_reach_no_other_client(MqttProtocolVersion version)
    {
        await using var service = await TestService.StartAsync();
        await service.Admin.AddSubjectAsync("a");
        var key = await service.CreateKeyAsync(Role.Gateway);
        var heard = new ConcurrentQueue<string>();
        using var sender = await ConnectAsync(service, key, version);
        using var other = await ConnectAsync(service, key, version);
        other.ApplicationMessageReceivedAsync += got => Task.Run(() => heard.Enqueue(got.ApplicationMessage.ConvertPayloadToString()));
        var frames = new Scene("a").Do(Posture.Walking, 10).Fall(11).EndingAt(service.NowMs);

        foreach (var filter in new[] { "#", Topic, "bsn/+/frames", "bsn/v1/receipts" })
        {
            var granted = Assert.Single((await other.SubscribeAsync(filter)).Items).ResultCode == MqttClientSubscribeResultCode.GrantedQoS0;
            Assert.Equal(filter == "bsn/v1/receipts", granted);
        }

        await Task.WhenAll(
            PublishAsync(sender, JsonFrames.Write(frames[..7])),
            PublishAsync(sender, BinaryFrames.Write(frames[7..14])),
            PublishAsync(sender, HttpIngestTests.Gzip(JsonFrames.Write(frames[14..]))));

        await service.Admin.AgreesAsync("a", frames, 1);
        Assert.Single(await service.Admin.AlertsAsync("a"));
        await PublishAsync(other, JsonFrames.Write(frames[..2]));
        await Eventually.TrueAsync(() => !heard.IsEmpty);
        Assert.Contains("\"duplicates\":2", Assert.Single(heard));
    }

    [Fact]
    public async Task A_payload_that_can_never_be_accepted_is_acknowledged_and_recorded()
    {
        await using var service = await TestService.StartAsync();
        using var client = await ConnectAsync(service, service.Admin.Key, MqttProtocolVersion.V500);

        var wrongTopic = await client.PublishStringAsync("frames", "{}", MqttQualityOfServiceLevel.AtLeastOnce);
        var malformed = await PublishAsync(client, Encoding.UTF8.GetBytes("{\"frames\":" + new string('[', 100_000)));

        Assert.Equal((MqttClientPublishReasonCode.TopicNameInvalid, MqttClientPublishReasonCode.PayloadFormatInvalid),
            (wrongTopic.ReasonCode, malformed.ReasonCode));
        await service.LastRejectionAsync("not valid JSON");
        Assert.True((await PublishAsync(client, "{\"frames\":[]}"u8.ToArray())).IsSuccess);
    }

    [Fact]
    public async Task Only_a_valid_sending_key_connects_and_revoking_it_ends_the_connection()
    {
        await using var service = await TestService.StartAsync();
        var issued = await service.Admin.PostAsync("keys", new { name = "g", role = Role.Gateway });
        using var wrong = await ConnectAsync(service, "bsn_wrong", MqttProtocolVersion.V311);
        using var reader = await ConnectAsync(service, await service.CreateKeyAsync(Role.Reader), MqttProtocolVersion.V500);
        using var gateway = await ConnectAsync(service, issued.Text("key")!, MqttProtocolVersion.V311);
        Assert.Equal((false, false, true), (wrong.IsConnected, reader.IsConnected, gateway.IsConnected));

        await service.Admin.SendAsync(HttpMethod.Delete, $"keys/{issued.Text("id")}");

        await Eventually.TrueAsync(async () =>
            await Record.ExceptionAsync(() => PublishAsync(gateway, "{\"frames\":[]}"u8.ToArray())) is MqttCommunicationException);
    }

    [Theory]
    [InlineData(false, new byte[] { 0x10, 0xff, 0xff, 0xff, 0x7f })]
    [InlineData(false, new byte[] { 0x10, 3, 1, 2, 3 })]
    [InlineData(false, new byte[] { 0x32, 0x7f })]
    [InlineData(true, new byte[] { 0x32, 0xff, 0xff, 0xff, 0x7f })]
    [InlineData(true, new byte[] { 0x32, 0xff, 0xff, 0xff, 0xff, 0x01 })]
    [InlineData(true, new byte[] { 0x32, 2, 0xff, 0xff })]
    public async Task A_huge_or_malformed_packet_is_refused_without_waiting_for_its_body(bool signedIn, byte[] packet)
    {
        await using var service = await TestService.StartAsync();
        using var socket = new TcpClient("127.0.0.1", new Uri(service.MqttUrl).Port);
        var key = Encoding.ASCII.GetBytes(service.Admin.Key);
        byte[] connect = [0x10, (byte)(17 + key.Length), 0, 4, .. "MQTT"u8, 4, 0xc2, 0, 0, 0, 0, 0, 1, (byte)'u', 0,
            (byte)key.Length, .. key];

        await socket.GetStream().WriteAsync((byte[])[.. signedIn ? connect : [], .. packet]);

        using var answer = new MemoryStream();
        await socket.GetStream().CopyToAsync(answer).WaitAsync(TimeSpan.FromSeconds(60));
        Assert.Equal(signedIn ? [0x20, 2, 0, 0] : [], answer.ToArray());
        using var next = await ConnectAsync(service, service.Admin.Key, MqttProtocolVersion.V311);
        Assert.True(next.IsConnected);
    }

    [Fact]
    public async Task Both_transports_serve_TLS()
    {
        var folder = Directory.CreateTempSubdirectory("bsn-tls");
        using var key = ECDsa.Create();
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var pem = Path.Combine(folder.FullName, "both.pem");
        await File.WriteAllTextAsync(pem, $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
        await using var service = await TestService.StartAsync(
            Store.Sqlite, null, "Urls=https://127.0.0.1:0", "Mqtt=mqtts://127.0.0.1:0", $"Tls:Certificate={pem}");
        folder.Delete(recursive: true);

        using var http = new HttpClient(
            new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, seen, _, _) => certificate.Equals(seen) });
        using var mqtt = await ConnectAsync(service, service.Admin.Key, MqttProtocolVersion.V500, options =>
            options.WithTlsOptions(tls => tls.WithCertificateValidationHandler(seen => certificate.Equals(seen.Certificate))));

        Assert.Contains("Healthy", await http.GetStringAsync($"{service.Url}/health/ready"));
        Assert.True((await PublishAsync(mqtt, "{\"frames\":[]}"u8.ToArray())).IsSuccess);
    }

    private static async Task<IMqttClient> ConnectAsync(
        TestService service, string key, MqttProtocolVersion version, Action<MqttClientOptionsBuilder>? more = null)
    {
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", new Uri(service.MqttUrl).Port).WithProtocolVersion(version)
            .WithCredentials("any", key);
        more?.Invoke(options);
        var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(options.Build());
        return client;
    }

    private static Task<MqttClientPublishResult> PublishAsync(IMqttClient client, byte[] payload) =>
        client.PublishBinaryAsync(Topic, payload, MqttQualityOfServiceLevel.AtLeastOnce);
}
