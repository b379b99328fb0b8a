using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Simulation.People;

namespace BsnCloud.Night.Tests.Ward;

/// <summary>A simulated person, who changes what they do now and then, and falls when the round says so.</summary>
/// <param name="nodes">The first is the only one that finds falls.</param>
internal sealed class Resident(Subject subject, string[] nodes, SimulatedGateway gateway, Chance chance)
{
    public const int RateHz = 50;

    /// <summary>Where in its second a simulated fall has its impact, to within 0.1 s.</summary>
    public static readonly TimeSpan ImpactAfter = FromMilliseconds(700);

    private static readonly TimeSpan WalksBeforeFall = FromSeconds(10);
    private static readonly TimeSpan LiesAfterFall = FromSeconds(25);

    private readonly SimulatedPerson body = new(subject.Id, chance.NextSeed(), nodes, RateHz);
    private string habit = Posture.Walking;
    private ReceivedTime habitUntil;

    public Subject Subject => subject;

    public IReadOnlyList<string> Nodes => nodes;

    public string Trunk => nodes[0];

    public SimulatedGateway Gateway => gateway;

    /// <summary>How long being told may lag behind being unprotected.</summary>
    public TimeSpan AllowedLag => FromSeconds(subject.Monitoring.NoDataSeconds + 15);

    /// <summary>The impact of this round's fall, if there is one.</summary>
    public ReceivedTime? Impact { get; set; }

    /// <summary>The frame of the second that begins at <paramref name="start"/>.</summary>
    /// <param name="scripted">What a fault needs them to do. A fall goes before it.</param>
    public Packet Live(ReceivedTime start, string? scripted)
    {
        if (start >= habitUntil)
        {
            habit = chance.Pick(Posture.Walking, Posture.Standing, Posture.Sitting, Posture.Supine, Posture.LyingLeft, Posture.LyingRight);
            habitUntil = start + chance.Seconds(15, 60);
        }

        var untilFall = Impact - ImpactAfter - start;
        if (untilFall == Zero)
        {
            body.Fall(chance.Pick("forward", "backward", "left", "right"));
        }
        else if (untilFall > Zero && untilFall <= WalksBeforeFall)
        {
            body.Activity = Posture.Walking;
        }
        else if (!IsDown(start))
        {
            body.Activity = IsDown(start - WalksBeforeFall) ? Posture.Walking : scripted ?? habit;
        }

        return new Packet(this, body.Next(start.AsMeasured()), start, start + FromSeconds(1), gateway);
    }

    public override string ToString() => subject.Id;

    private bool IsDown(ReceivedTime time) => Impact is { } impact && Period.Of(impact, LiesAfterFall).Contains(time);
}
