using System.Net;
using System.Net.Sockets;
using System.Text;

namespace BsnCloud.Ingest.Tests.Mqtt;

/// <summary>Writes and reads packets byte by byte, so that no library's habits stand between a test and the standard.</summary>
internal sealed class RawClient(int version) : IDisposable
{
    public const int V311 = 4;
    public const int V5 = 5;
    public const string Frames = "bsn/v1/frames";
    public const string Receipts = "bsn/v1/receipts";

    /// <summary>It only ends a test that has failed.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    private readonly TcpClient socket = new() { NoDelay = true };

    public static byte[] NoFrames => "{\"frames\":[]}"u8.ToArray();

    public byte[] ConnAck { get; private set; } = [];

    public bool SessionPresent => ConnAck[2] == 1;

    public static async Task<RawClient> OpenAsync(TestService service, int version)
    {
        var client = new RawClient(version);
        await client.socket.ConnectAsync(IPAddress.Loopback, new Uri(service.MqttUrl).Port);
        return client;
    }

    public static async Task<RawClient> ConnectAsync(
        TestService service, int version, string id = "", bool clean = true, byte[]? properties = null, string? key = null,
        byte keepAlive = 0)
    {
        var client = await OpenAsync(service, version);
        var flags = clean ? (byte)0xc2 : (byte)0xc0;
        await client.SendAsync(0x10,
            [.. Text("MQTT"), (byte)version, flags, 0, keepAlive, .. client.Properties(properties), .. Text(id), .. Text("u"),
                .. Text(key ?? service.Admin.Key)]);
        client.ConnAck = await client.ReadAsync();
        return client;
    }

    public static byte[] Text(string text) => [0, (byte)Encoding.UTF8.GetByteCount(text), .. Encoding.UTF8.GetBytes(text)];

    public async Task SendAsync(byte kind, byte[] body)
    {
        List<byte> head = [kind];
        var rest = body.Length;
        for (; rest > 0x7f; rest >>= 7)
        {
            head.Add((byte)(rest | 0x80));
        }

        await socket.GetStream().WriteAsync((byte[])[.. head, (byte)rest, .. body]);
    }

    public Task PublishAsync(int id, byte[] payload, string topic = Frames, int qos = 1, byte[]? properties = null)
    {
        byte[] packetId = qos == 0 ? [] : [(byte)(id >> 8), (byte)id];
        return SendAsync((byte)(0x30 | (qos << 1)), [.. Text(topic), .. packetId, .. Properties(properties), .. payload]);
    }

    /// <returns>The SUBACK's code.</returns>
    public async Task<byte> SubscribeAsync(string filter, byte[]? properties = null)
    {
        await SendAsync(0x82, [0, 1, .. Properties(properties), .. Text(filter), 0]);
        var answer = await ReadAsync();
        Assert.Equal(0x90, answer[0]);
        return answer[^1];
    }

    /// <summary>The answer must be the next packet.</summary>
    public async Task PingAsync()
    {
        await SendAsync(0xc0, []);
        Assert.Equal([0xd0, 0], await ReadAsync());
    }

    public async Task ExpectPubAckAsync(int id) => Assert.Equal(id, IdOfPubAck(await ReadAsync()));

    public static int IdOfPubAck(byte[] packet)
    {
        Assert.True(packet is [0x40, 2, _, _] or [0x40, _, _, _, 0, ..], $"No PUBACK of success: {Convert.ToHexString(packet)}");
        return (packet[2] << 8) | packet[3];
    }

    /// <summary>Version 5 gets a DISCONNECT with this code, and then either version is hung up on.</summary>
    public async Task ExpectGoodbyeAsync(byte code)
    {
        if (version == V5)
        {
            var goodbye = await ReadAsync();
            Assert.Equal([0xe0, code], [goodbye[0], goodbye[2]]);
        }

        Assert.Empty(await ReadAsync());
    }

    /// <returns>The first byte, the first byte of the length, and the body. Nothing once the service has hung up.</returns>
    public async Task<byte[]> ReadAsync()
    {
        try
        {
            var head = await ReadBytesAsync(2);
            var length = head[1] & 0x7f;
            if (head[1] > 0x7f)
            {
                length |= (await ReadBytesAsync(1))[0] << 7;
            }

            return [.. head, .. await ReadBytesAsync(length)];
        }
        catch (IOException)
        {
            return [];
        }
    }

    public void Dispose() => socket.Dispose();

    private byte[] Properties(byte[]? properties) => version == V5 ? [(byte)(properties?.Length ?? 0), .. properties ?? []] : [];

    private async Task<byte[]> ReadBytesAsync(int count)
    {
        var bytes = new byte[count];
        await socket.GetStream().ReadExactlyAsync(bytes).AsTask().WaitAsync(Limit);
        return bytes;
    }
}
