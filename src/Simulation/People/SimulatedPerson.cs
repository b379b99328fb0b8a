using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;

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

    /// <summary>How far all of a person's radio paths, and then each single one, differ from the usual.</summary>
    private const float PersonSpreadDb = 3;
    private const float LinkSpreadDb = 1.5f;

    private readonly int rateHz;
    private readonly Dice dice;
    private readonly Physique physique;
    private readonly SimulatedNode[] nodes;
    private readonly SimulatedLink[] links;
    private readonly BodyMotion motion;
    private bool started;

    /// <param name="nodes">Placements, which are also the nodes' names.</param>
    /// <param name="links">Whether frames carry the signal strength between each pair of nodes.</param>
    public SimulatedPerson(string subject, int seed, IEnumerable<string> nodes, int rateHz = 50, bool links = false)
    {
        Subject = subject;
        this.rateHz = rateHz;

        // The order of these draws is a part of what a seed means.
        dice = new Dice(seed);
        physique = Physique.Draw(dice);
        var offsetDb = dice.Within(PersonSpreadDb);
        this.nodes = [.. nodes.Select(name => new SimulatedNode(name, dice))];
        this.links = links ? LinkEveryPair(offsetDb) : [];
        motion = new BodyMotion(Posture.Standing, physique, this.nodes, dice);
    }

    public string Subject { get; }

    /// <summary>
    /// A posture, <see cref="BrushingTeeth"/> or <see cref="SittingLegsMoving"/>. The person takes 2 to 3 seconds to get there,
    /// except before the first frame.
    /// </summary>
    public string Activity
    {
        get => motion.Activity;
        set
        {
            if (value == motion.Activity)
            {
                return;
            }

            motion.BeginChange(value, seconds: dice.Between(2, 3), impactG: 0);
            if (!started)
            {
                motion.SkipChange();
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
        motion.BeginChange(landing, seconds: dice.Between(0.6f, 0.8f), impactG: dice.Between(3.5f, 5.5f));
    }

    /// <summary>The next second of signal, dated <paramref name="start"/>.</summary>
    public Frame Next(MeasuredTime start)
    {
        started = true;
        var axes = Array.ConvertAll(nodes, _ => new Triaxial(new short[rateHz], new short[rateHz], new short[rateHz]));
        var radio = Array.ConvertAll(links, link => new LinkSignal(link.From.Name, link.To.Name, new short[RssiPerSecond]));
        var radioSlot = 0;
        for (var sample = 0; sample < rateHz; sample++)
        {
            motion.Step(1f / rateHz);
            ReadNodes(axes, sample);

            var radioIsDue = sample * RssiPerSecond >= radioSlot * rateHz;
            if (links.Length > 0 && radioIsDue)
            {
                ReadLinks(radio, radioSlot);
                radioSlot++;
            }
        }

        var signals = nodes.Select((node, n) => new NodeSignal(node.Name) { Acceleration = axes[n], Battery = Battery });
        return new Frame(Subject, start, rateHz, [.. signals], radio);
    }

    private SimulatedLink[] LinkEveryPair(float offsetDb)
    {
        var pairs = new List<SimulatedLink>();
        for (var from = 0; from < nodes.Length; from++)
        {
            for (var to = from + 1; to < nodes.Length; to++)
            {
                pairs.Add(new SimulatedLink(nodes[from], nodes[to], offsetDb + dice.Within(LinkSpreadDb)));
            }
        }

        return [.. pairs];
    }

    private void ReadNodes(Triaxial[] axes, int sample)
    {
        for (var n = 0; n < nodes.Length; n++)
        {
            var milliG = Vector3.Round(nodes[n].Read(in motion.State, dice) * (float)Sample.PerG);
            axes[n].X[sample] = (short)milliG.X;
            axes[n].Y[sample] = (short)milliG.Y;
            axes[n].Z[sample] = (short)milliG.Z;
        }
    }

    private void ReadLinks(LinkSignal[] radio, int slot)
    {
        // Nodes that are not worn lie side by side.
        var build = motion.IsWorn ? physique.Build : 0;
        var swing = motion.LegSwing;
        for (var i = 0; i < links.Length; i++)
        {
            radio[i].Rssi[slot] = Sample.FromRssi(links[i].ReadDbm(motion.Pose, swing, build, dice));
        }
    }
}
