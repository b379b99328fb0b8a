using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using BsnCloud.Simulation.People;

namespace BsnCloud.Browser.Tests.Support;

/// <summary>A simulated person who sends in real time, and sends again what the service did not take.</summary>
public sealed class Wearer : IAsyncDisposable
{
    private static readonly TimeSpan History = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan FrameLength = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(250);

    // The browser lives by the real clock, so its wearers must too.
    private static readonly TimeProvider Clock = TimeProvider.System;

    private readonly CancellationTokenSource stop = new();
    private readonly SimulatedPerson person;
    private Task sending = Task.CompletedTask;
    private volatile TaskCompletionSource? fall;

    private Wearer(SimulatedPerson person) => this.person = person;

    public static Wearer Start(ApiClient api, string subject, string activity)
    {
        var wearer = new Wearer(new SimulatedPerson(subject, seed: 1, ["chest", "waist", "thigh"]) { Activity = activity });
        wearer.sending = wearer.SendAsync(api);
        return wearer;
    }

    /// <summary>Ends when the fall has been measured, whether or not it could be sent.</summary>
    public Task FallAsync()
    {
        var measured = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        fall = measured;
        return measured.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await sending;
    }

    private static MeasuredTime Now() => Clock.ReceivedNow().AsMeasured();

    private async Task SendAsync(ApiClient api)
    {
        var waiting = new List<Frame>();
        using var pace = new PeriodicTimer(Pace, Clock);
        var start = Now() - History;
        while (!stop.IsCancellationRequested)
        {
            while (start + FrameLength <= Now())
            {
                waiting.Add(Measure(start));
                start += FrameLength;
            }

            if (waiting.Count > 0 && await TrySendAsync(api, waiting))
            {
                waiting.Clear();
            }

            await pace.WaitForNextTickAsync();
        }
    }

    private Frame Measure(MeasuredTime start)
    {
        var fallsNow = fall?.TrySetResult() == true;
        if (fallsNow)
        {
            person.Fall("forward");
        }

        return person.Next(start);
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
