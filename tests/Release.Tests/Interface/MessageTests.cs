using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using BsnCloud.Release.Tests.Comparing;
using Xunit.Sdk;

namespace BsnCloud.Release.Tests.Interface;

/// <summary>Runs <c>tools/add-release.d/client.mjs</c>, which recorded each release's messages, against today's binary.</summary>
public class MessageTests
{
    /// <summary>By version. A run is slow, and one serves both tests.</summary>
    private static readonly ConcurrentDictionary<string, Task<JsonElement>> Reports = [];

    [Theory]
    [ClassData<EveryRelease>]
    public async Task An_old_program_gets_its_replies_topics_hub_calls_and_webhooks(string version)
    {
        var released = new Fixtures(version).Json("messages.json");

        var today = await Reports.GetOrAdd(version, RunClientAsync);

        string[] channels = ["rest", "mqtt", "hub", "webhooks"];
        Breaks.AssertNone(channels.SelectMany(name => JsonShapes.Breaks(released.GetProperty(name), today.GetProperty(name), name)));
    }

    /// <summary>During an upgrade, processes of two versions share the broker.</summary>
    [Theory]
    [ClassData<EveryRelease>]
    public async Task The_bus_keeps_its_exchanges_queues_and_message_types(string version)
    {
        await Servers.BusAsync();
        var released = new Fixtures(version).Json("messages.json").GetProperty("bus");

        var today = (await Reports.GetOrAdd(version, RunClientAsync)).GetProperty("bus");

        Assert.NotEmpty(NamesOf(released));
        Breaks.AssertNone(NamesOf(released).Except(NamesOf(today)).Select(name => $"{name} is gone"));
        Breaks.AssertNone(JsonShapes.Breaks(released.GetProperty("messages"), today.GetProperty("messages"), "bus"));
    }

    private static IEnumerable<string> NamesOf(JsonElement bus) =>
        bus.GetProperty("names").EnumerateArray().Select(name => name.ToString());

    private static async Task<string> BrokerUrlOrEmptyAsync()
    {
        try
        {
            return await Servers.BusAsync();
        }
        catch (SkipException)
        {
            return "";
        }
    }

    private static async Task<JsonElement> RunClientAsync(string version)
    {
        using var scratch = new ScratchFolder();
        var script = Path.Combine(Repository.Root, "tools", "add-release.d", "run-client.mjs");
        var binary = Path.Combine(AppContext.BaseDirectory, "bsn.dll");
        var fall = new Fixtures(version).PathOf("fall.json");
        var command = new ProcessStartInfo("node", [script, binary, fall, scratch.Root, await BrokerUrlOrEmptyAsync()]);

        var client = await ChildProcess.RunAsync(command);

        Assert.True(client.ExitCode == 0, client.Error);
        return JsonElement.Parse(client.Output);
    }
}
