using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Time;
using static BsnCloud.Domain.Postures.Posture;

namespace BsnCloud.Simulation.Demo;

/// <summary>Twelve simulated residents, named after trees.</summary>
public sealed class DemoWard(TimeProvider clock)
{
    /// <summary>The ward starts this far in the past, so that the first screen is full and those in bed have settled.</summary>
    internal static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(45);

    private static readonly TimeSpan FirstFallAfter = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan FrameLength = TimeSpan.FromSeconds(1);

    private readonly Lock turn = new();

    internal IReadOnlyList<Resident> Residents { get; } =
    [
        new(1, "Mrs Alder", [new(Sitting, 400), new(Standing, 15), new(Walking, 40), new(Standing, 10)]),
        new(2, "Mr Birch", [new(Walking, 120), new(Standing, 20), new(Sitting, 90), new(Standing, 10)]),
        new(3, "Mrs Cedar", [new(Supine, 1500), new(LyingLeft, 1500)]),
        new(4, "Mr Elm", [new(Reclining, 900), new(Sitting, 200)]),
        new(5, "Mrs Hazel", [new(LyingRight, 1800), new(Supine, 1200)]),
        new(6, "Mr Holly", [new(Standing, 100), new(Walking, 30), new(Sitting, 300), new(Standing, 10)]),
        new(7, "Mrs Juniper", [new(Sitting, 150), new(Standing, 10), new(Walking, 60), new(Standing, 30)]),
        new(8, "Mr Larch", [new(LyingLeft, 2000), new(Supine, 1000)]),
        new(9, "Mrs Maple", [new(Walking, 200), new(Standing, 15), new(Sitting, 120), new(Standing, 10)]),
        new(10, "Mr Oak", [new(Sitting, 1200), new(Reclining, 600)]),
        new(11, "Mrs Rowan", [new(Supine, 2400), new(LyingRight, 1200)]),
        new(12, "Mr Willow", [new(Sitting, 260), new(Standing, 20), new(Walking, 45), new(Standing, 10)]),
    ];

    /// <summary>Sends each resident's frame when its second is over, until it is cancelled.</summary>
    public async Task RunAsync(Action<Frame> send, CancellationToken cancellation)
    {
        var thisSecond = clock.ReceivedNow().AsMeasured().FloorTo(FrameLength);
        var firstFall = thisSecond + FirstFallAfter;
        for (var start = thisSecond - HeadStart; ; start += FrameLength)
        {
            // The simulated devices go by this machine's clock.
            await clock.DelayUntilAsync(new ReceivedTime(start.UnixMs) + FrameLength, cancellation);
            if (start == firstFall)
            {
                Stage("fall", subject: null);
            }

            SendFrames(start, send);
        }
    }

    /// <returns>
    /// The id of the resident that it happens to: the one asked for, or else one who is well placed for it. Null when nobody has the id
    /// that was asked for.
    /// </returns>
    public string? Stage(string? happening, string? subject)
    {
        var plot = happening switch
        {
            "fall" => new Plot(IsOnFeet, resident => resident.StageFall()),
            "bed_exit" => new Plot(IsLying, resident => resident.StageBedExit()),
            "dead_sensor" => new Plot(IsSeated, resident => resident.StageDeadSensor()),
            _ => throw new InputException("'event' must be fall, bed_exit or dead_sensor."),
        };
        lock (turn)
        {
            var chosen = subject is null ? BestPlacedFor(plot) : Residents.FirstOrDefault(resident => resident.Id == subject);
            if (chosen is null)
            {
                return null;
            }

            plot.Begin(chosen);
            return chosen.Id;
        }
    }

    private Resident BestPlacedFor(Plot plot)
    {
        var free = Residents.Where(resident => !resident.IsStaged).ToList();
        var wellPlaced = free.Find(resident => plot.FitsActivity(resident.Activity));
        return wellPlaced ?? free.FirstOrDefault() ?? Residents[0];
    }

    private void SendFrames(MeasuredTime start, Action<Frame> send)
    {
        lock (turn)
        {
            foreach (var resident in Residents)
            {
                if (resident.Next(start) is { } frame)
                {
                    send(frame);
                }
            }
        }
    }

    private sealed record Plot(Func<string, bool> FitsActivity, Action<Resident> Begin);
}
