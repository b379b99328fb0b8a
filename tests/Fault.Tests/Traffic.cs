using System.Collections.Concurrent;
using System.Text.Json;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Gateway.Agent;
using BsnCloud.Gateway.Spooling;
using BsnCloud.Recognition;
using BsnCloud.Simulation.People;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.Logging.Abstractions;

namespace BsnCloud.Fault.Tests;

/// <summary>
/// Steady frames from a simulated person in every partition, through the real gateway agent. Each falls every half minute.
/// </summary>
internal sealed class Traffic : IAsyncDisposable
{
    private const int People = 16;
    private const int CycleSeconds = 32;

    private readonly List<Frame>[] sent = [.. Enumerable.Range(0, People).Select(_ => new List<Frame>())];
    private readonly SpoolFolder spool = SpoolFolder.Temporary();
    private readonly CancellationTokenSource stop = new();
    private readonly GatewayAgent agent;
    private readonly ApiClient api;
    private Task running = Task.CompletedTask;

    private Traffic(string apiUrl, string ingestUrl, string key)
    {
        api = new ApiClient(apiUrl, key);
        agent = GatewayAgent.Start(new AgentOptions(ingestUrl, key), spool, NullLogger.Instance, TimeProvider.System);
    }

    /// <summary>While set, the gateway holds its frames back, and afterwards sends the live ones first.</summary>
    public bool IsCutOff { get; set; }

    public static async Task<Traffic> StartAsync(string apiUrl, string ingestUrl, string key)
    {
        var traffic = new Traffic(apiUrl, ingestUrl, key);
        for (var person = 0; person < People; person++)
        {
            await traffic.api.AddSubjectAsync($"p{person}");
        }

        traffic.running = Task.Run(traffic.RunAsync);
        return traffic;
    }

    /// <summary>Waits for this many more seconds of signal.</summary>
    public Task PassAsync(int seconds)
    {
        var wanted = sent[0].Count + seconds;
        return Eventually.TrueAsync(() => sent[0].Count >= wanted);
    }

    /// <summary>Waits until everyone's tile is up to date, and a new fall has been pushed to a browser of each of these servers.</summary>
    public async Task FlowsAsync(params string[] apiUrls)
    {
        var fromMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        await Task.WhenAll(apiUrls.Select(async url =>
        {
            var pushed = new ConcurrentQueue<JsonElement>();
            await using var hub = new HubConnectionBuilder()
                .WithUrl($"{url}/hubs/live", options => options.Headers["Authorization"] = $"Bearer {api.Key}").Build();
            hub.On<JsonElement>("alert", pushed.Enqueue);
            await Eventually.TrueAsync(async () => await Record.ExceptionAsync(() => hub.StartAsync()) is null);
            await Eventually.TrueAsync(() => pushed.Any(alert => alert.Text("kind") == "fall" && alert.UnixMs("at") > fromMs));
        }));
        await Eventually.GetAsync(() => api.ListAsync("subjects"), subjects => subjects.TrueForAll(subject =>
            subject.GetProperty("current") is { ValueKind: JsonValueKind.Object } current && current.UnixMs("measuredAt") > fromMs));
    }

    /// <summary>Ends the traffic. Every frame is stored once, each fall has one alert, and history is that of an undisturbed run.</summary>
    public async Task VerifyAsync()
    {
        await stop.CancelAsync();
        await running;
        await agent.DrainAsync(default).WaitAsync(TimeSpan.FromMinutes(2));
        Assert.Equal((0, 0), (agent.Tally.Dropped, agent.Tally.Rejected));
        foreach (var frames in sent)
        {
            var id = frames[0].Subject;
            var falls = Timeline.Of(frames).Falls;
            var again =
                await api.Http.GetStringAsync($"/api/v1/subjects/{id}/samples?from={frames[0].Start.UnixMs}&to={frames[^1].End.UnixMs}");
            Assert.Equal(frames.Sum(frame => frame.SampleCount), again.Count(letter => letter == '\n') - 1);
            await api.AgreesAsync(id, frames, 0.99);
            var alerts = await Eventually.GetAsync(() => api.AlertsAsync(id), found => found.Count >= falls.Count);
            Assert.Equal(
                falls.Select(fall => fall.At.UnixMs), alerts.Select(alert => alert.UnixMs("at")).Order(), (a, b) => Math.Abs(a - b) < 1000);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        await agent.DisposeAsync();
        Array.ForEach<IDisposable>([spool, api, stop], resource => resource.Dispose());
    }

    private async Task RunAsync()
    {
        var people = Enumerable.Range(0, People).Select(seed => new SimulatedPerson($"p{seed}", seed, ["waist", "thigh"])).ToList();
        var firstMs = DateTimeOffset.UtcNow.ToUnixTimeSeconds() * 1000;
        var held = new Stack<Frame>();
        for (var second = 0; !stop.IsCancellationRequested; second++)
        {
            await Task.Delay((int)Math.Max(0, firstMs + (second * 1000) - DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()));
            foreach (var (index, person) in people.Index())
            {
                var phase = (second + (2 * index)) % CycleSeconds;
                if (phase == 20 && second > 3)
                {
                    person.Fall();
                }
                else if (phase is 0 or 27)
                {
                    person.Activity = phase == 0 ? Posture.Walking : Posture.Standing;
                }

                sent[index].Add(person.Next(new MeasuredTime(firstMs + ((second - 1) * 1000))));
                held.Push(sent[index][^1]);
            }

            while (!IsCutOff && held.TryPop(out var frame))
            {
                agent.Add(frame);
            }
        }
    }
}
