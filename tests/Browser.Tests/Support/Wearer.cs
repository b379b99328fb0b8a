using BsnCloud.Domain.Frames;
using BsnCloud.Simulation.People;

namespace BsnCloud.Browser.Tests.Support;

/// <summary>A simulated person who sends in real time, and sends again what the service did not take.</summary>
public sealed class Wearer : IAsyncDisposable
{
    private const int HistorySeconds = 10;

    private readonly CancellationTokenSource stop = new();
    private readonly SimulatedPerson person;
    private readonly Task sending;
    private volatile TaskCompletionSource? fall;

    public Wearer(ApiClient api, string subject, string activity)
    {
        person = new SimulatedPerson(subject, seed: 1, ["chest", "waist", "thigh"]) { Activity = activity };
        sending = SendAsync(api);
    }

    /// <summary>Ends when the fall has been measured, whether or not it could be sent.</summary>
    public Task FallAsync() => (fall = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await sending;
    }

    private static long NowMs() => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    private async Task SendAsync(ApiClient api)
    {
        var waiting = new List<Frame>();
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(250));
        for (var startMs = NowMs() - (HistorySeconds * 1000); !stop.IsCancellationRequested; await pace.WaitForNextTickAsync())
        {
            for (; startMs + 1000 <= NowMs(); startMs += 1000)
            {
                if (fall?.TrySetResult() == true)
                {
                    person.Fall("forward");
                }

                waiting.Add(person.Next(startMs));
            }

            if (waiting.Count > 0 && await TrySendAsync(api, waiting))
            {
                waiting.Clear();
            }
        }
    }

    private static async Task<bool> TrySendAsync(ApiClient api, List<Frame> frames)
    {
        try
        {
            using var body = new ByteArrayContent(BinaryFrames.Write([.. frames]));
            using var response = await api.Http.PostAsync("/api/v1/frames", body);
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
