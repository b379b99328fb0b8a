using BsnCloud.Api.Http;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using static BsnCloud.Domain.Postures.Posture;

namespace BsnCloud.Cli.Demo;

/// <summary>Twelve simulated residents, named after trees.</summary>
internal sealed class DemoWard
{
    /// <summary>The ward starts this far in the past, so that the first screen is full and those in bed have settled.</summary>
    private const int HeadStartSeconds = 45;
    private const int FirstFallSecond = 20;

    private readonly Lock turn = new();

    public IReadOnlyList<Resident> Residents { get; } =
    [
        new(1, "Mrs Alder", [(Sitting, 400), (Standing, 15), (Walking, 40), (Standing, 10)]),
        new(2, "Mr Birch", [(Walking, 120), (Standing, 20), (Sitting, 90), (Standing, 10)]),
        new(3, "Mrs Cedar", [(Supine, 1500), (LyingLeft, 1500)]),
        new(4, "Mr Elm", [(Reclining, 900), (Sitting, 200)]),
        new(5, "Mrs Hazel", [(LyingRight, 1800), (Supine, 1200)]),
        new(6, "Mr Holly", [(Standing, 100), (Walking, 30), (Sitting, 300), (Standing, 10)]),
        new(7, "Mrs Juniper", [(Sitting, 150), (Standing, 10), (Walking, 60), (Standing, 30)]),
        new(8, "Mr Larch", [(LyingLeft, 2000), (Supine, 1000)]),
        new(9, "Mrs Maple", [(Walking, 200), (Standing, 15), (Sitting, 120), (Standing, 10)]),
        new(10, "Mr Oak", [(Sitting, 1200), (Reclining, 600)]),
        new(11, "Mrs Rowan", [(Supine, 2400), (LyingRight, 1200)]),
        new(12, "Mr Willow", [(Sitting, 260), (Standing, 20), (Walking, 45), (Standing, 10)]),
    ];

    public async Task RunAsync(Action<Frame> send, CancellationToken cancellation)
    {
        static long NowMs() => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var firstMs = ((NowMs() / 1000) - HeadStartSeconds) * 1000;
        for (var second = 0; ; second++)
        {
            var startMs = firstMs + (second * 1000L);
            await Task.Delay((int)Math.Max(0, startMs + 1000 - NowMs()), cancellation);
            _ = second == HeadStartSeconds + FirstFallSecond ? Stage("fall", null) : null;
            lock (turn)
            {
                Residents.Select(resident => resident.Next(startMs)).OfType<Frame>().ToList().ForEach(send);
            }
        }
    }

    /// <returns>The id of the resident that it happens to: the one asked for, or else one who is well placed for it.</returns>
    public string Stage(string? happening, string? subject)
    {
        (Func<string, bool> Fits, Action<Resident> Begin) plot = happening switch
        {
            "fall" => (IsOnFeet, resident => resident.StageFall()),
            "bed_exit" => (IsLying, resident => resident.StageBedExit()),
            "dead_sensor" => (IsSeated, resident => resident.StageDeadSensor()),
            _ => throw new InputException("'event' must be fall, bed_exit or dead_sensor."),
        };
        lock (turn)
        {
            var chosen = subject is null
                ? Residents.FirstOrDefault(resident => resident.IsDoing(plot.Fits))
                ?? Residents.FirstOrDefault(resident => !resident.IsStaged) ?? Residents[0]
                : Residents.FirstOrDefault(resident => resident.Id == subject) ?? throw ProblemException.NotFound("simulated resident");
            plot.Begin(chosen);
            return chosen.Id;
        }
    }
}
