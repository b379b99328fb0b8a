using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;

namespace BsnCloud.Simulation.People;

/// <summary>
/// A person wearing nodes in the body frame. The seed fixes build, cadence, mounting errors and noise, so the same calls give the same
/// frames. Not safe for use from several threads.
/// </summary>
public sealed class SimulatedPerson
{
    public const string BrushingTeeth = "brushing_teeth";
    public const string SittingLegsMoving = "sitting_legs_moving";

    private const int RssiPerSecond = 4;
    private const float SwaySeconds = 0.8f;

    private readonly int rateHz;
    private readonly Dice dice;
    private readonly SimulatedNode[] nodes;
    private readonly SimulatedLink[] links;
    private readonly float build;
    private readonly float cadence;
    private readonly float vigour;
    private readonly float breathsPerSecond;

    private string activity = Posture.Standing;
    private Behaviour behaviour;
    private Change? change;
    private float changeTime;
    private Pose pose;
    private Instant body;
    private float breathPhase;
    private (float Pace, float Strength) stride = (1, 1);
    private bool started;

    /// <param name="nodes">Placements, which are also the nodes' names.</param>
    /// <param name="links">Whether frames carry the signal strength between each pair of nodes.</param>
    public SimulatedPerson(string subject, int seed, IEnumerable<string> nodes, int rateHz = 50, bool links = false)
    {
        (Subject, this.rateHz, dice) = (subject, rateHz, new Dice(seed));
        (build, cadence, vigour) = (1 + dice.Within(0.1f), 1 + dice.Within(0.1f), 1 + dice.Within(0.15f));
        (breathsPerSecond, breathPhase) = (dice.Between(0.2f, 0.32f), dice.Between(0, 1));
        var offsetDb = dice.Within(3);
        var all = this.nodes = [.. nodes.Select(name => new SimulatedNode(name, dice))];
        this.links = links
            ? [.. all.SelectMany((from, i) => all.Skip(i + 1).Select(to => new SimulatedLink(from, to, offsetDb + dice.Within(1.5f))))]
            : [];
        behaviour = Varied(activity);
        Hold(behaviour.Pose);
    }

    public string Subject { get; }

    /// <summary>
    /// A posture, <see cref="BrushingTeeth"/> or <see cref="SittingLegsMoving"/>. The person takes 2 to 3 seconds to get there,
    /// except before the first frame.
    /// </summary>
    public string Activity
    {
        get => activity;
        set
        {
            if (value != activity)
            {
                Begin(value, dice.Between(2, 3), impactG: 0);
                change = started ? change : null;
                Hold(started ? pose : behaviour.Pose);
            }
        }
    }

    /// <summary>The charge that every node reports, from 0 to 1; null for none.</summary>
    public double? Battery { get; set; }

    /// <summary>Falls during the next frame, with the impact 0.6 to 0.8 s into it, and then lies as landed.</summary>
    /// <param name="direction"><c>forward</c>, <c>backward</c>, <c>left</c> or <c>right</c>.</param>
    public void Fall(string direction = "forward")
    {
        var landing = direction switch
        {
            "forward" => Posture.Prone,
            "backward" => Posture.Supine,
            "left" => Posture.LyingLeft,
            "right" => Posture.LyingRight,
            _ => throw new InputException($"'{direction}' is not a direction. Use forward, backward, left or right."),
        };
        Begin(landing, dice.Between(0.6f, 0.8f), impactG: dice.Between(3.5f, 5.5f));
    }

    /// <summary>The next second of signal, dated <paramref name="startMs"/>.</summary>
    public Frame Next(long startMs)
    {
        started = true;
        var axes = Array.ConvertAll(nodes, _ => new Triaxial(new short[rateHz], new short[rateHz], new short[rateHz]));
        var radio = Array.ConvertAll(links, link => new LinkSignal(link.From.Name, link.To.Name, new short[RssiPerSecond]));
        for (int i = 0, heard = 0; i < rateHz; i++)
        {
            Step(1f / rateHz);
            for (var n = 0; n < nodes.Length; n++)
            {
                var milliG = System.Numerics.Vector3.Round(nodes[n].Read(body, dice) * (float)Sample.PerG);
                (axes[n].X[i], axes[n].Y[i], axes[n].Z[i]) = ((short)milliG.X, (short)milliG.Y, (short)milliG.Z);
            }

            if (links.Length > 0 && i * RssiPerSecond >= heard * rateHz)
            {
                Listen(radio, heard++);
            }
        }

        return new(
            Subject,
            startMs,
            rateHz,
            [.. nodes.Select((node, n) => new NodeSignal(node.Name) { Acceleration = axes[n], Battery = Battery })],
            radio);
    }

    private void Begin(string next, float seconds, float impactG)
    {
        var target = Varied(next);
        (change, changeTime) = (new Change(behaviour with { Pose = pose }, target, seconds, impactG), 0);
        (activity, behaviour) = (next, target);
    }

    private Behaviour Varied(string name)
    {
        var typical = Behaviour.Of(name);
        return name == Posture.NotWorn ? typical : typical with { Pose = typical.Pose.Varied(dice) };
    }

    private void Hold(Pose next)
    {
        pose = next;
        foreach (var node in nodes)
        {
            node.Hold(next);
        }
    }

    private void Step(float seconds)
    {
        var (fading, rising) = (0f, 1f);
        (body.Weight, body.Shake, body.Rhythm, body.Fading) = (1, 0, behaviour.Rhythm, null);
        if (change is not null)
        {
            changeTime += seconds;
            Hold(change.PoseAt(changeTime));
            (fading, rising) = change.RhythmsAt(changeTime);
            (body.Weight, body.Shake, body.Fading) = (change.WeightAt(changeTime), change.ShakeAt(changeTime), change.From.Rhythm);
            change = change.IsOverAt(changeTime) ? null : change;
        }

        if ((rising > fading ? body.Rhythm : body.Fading) is { } rhythm
            && (body.Phase += seconds * cadence * stride.Pace / rhythm.Seconds) >= 1)
        {
            (body.Phase, stride) = (body.Phase - 1, (1 + dice.Within(0.04f), 1 + dice.Within(0.1f)));
        }

        (body.Strength, body.FadingStrength) = (rising * vigour * stride.Strength, fading * vigour * stride.Strength);
        body.Shake += body.Rhythm is null ? 0 : rising * body.Rhythm.SwingDegrees * 0.0015f;
        breathPhase += (seconds * breathsPerSecond) - (breathPhase >= 1 ? 1 : 0);
        body.Breath = behaviour.SwayG == 0 ? 0 : MathF.Sin(MathF.Tau * breathPhase);
        body.SwayDecay = seconds / SwaySeconds;
        body.SwayKick = behaviour.SwayG * MathF.Sqrt(2 * body.SwayDecay);
    }

    private void Listen(LinkSignal[] radio, int slot)
    {
        var swing = (body.Rhythm?.SwingDegrees ?? 0) * body.Strength * MathF.Sin(MathF.Tau * body.Phase);
        for (var i = 0; i < links.Length; i++)
        {
            radio[i].Rssi[slot] = Sample.FromRssi(links[i].ReadDbm(pose, swing, behaviour.SwayG == 0 ? 0 : build, dice));
        }
    }
}
