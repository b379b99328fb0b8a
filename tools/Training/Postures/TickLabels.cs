using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Evaluation;
using BsnCloud.Recognition.Signals;
using BsnCloud.Training.Learning;

namespace BsnCloud.Training.Postures;

/// <summary>What a trial's labels, or failing those its name, say about each tick of one node.</summary>
internal sealed class TickLabels(NodeRecording node)
{
    /// <summary>For two seconds from the impact of a fall, the person is surely not walking.</summary>
    private const int TicksAfterImpact = 4;

    private readonly List<LabelledSpan> labels = [.. node.Trial.Content.Labels];
    private readonly int? impactTick = node.Trial.IsFall ? HardestTickOf(node) : null;

    public StateSet StatesAt(int tick)
    {
        if (impactTick is { } impact)
        {
            return tick >= impact && tick < impact + TicksAfterImpact ? StateSet.Resting : StateSet.None;
        }

        var middle = MeasuredTime.Zero.PlusMs((tick * BodySignal.TickMs) + (BodySignal.TickMs / 2));
        var index = labels.FindIndex(label => label.Start <= middle && middle < label.End);
        if (index < 0)
        {
            return StatesByName(node.Trial);
        }

        return labels[index].Label == LabelledFrames.Transition ? StatesOfTransition(index) : StatesOf(labels[index].Label);
    }

    private static int HardestTickOf(NodeRecording node)
    {
        var hardest = node.Samples.Index().MaxBy(sample => sample.Item.Length());
        return hardest.Index / SampleTrack.PerTick;
    }

    /// <summary>These trials have no labels, but their names rule out walking: sitting down and getting up, lying down, bending.</summary>
    private static StateSet StatesByName(Trial trial) => (trial.Set, trial.Activity) switch
    {
        (SetName.SisFall, "D07" or "D08" or "D09" or "D10" or "D11" or "D15" or "D16") => StateSet.StandingOrSitting,
        (SetName.SisFall, "D12" or "D13" or "D14") => StateSet.Resting,
        _ => StateSet.None,
    };

    private static StateSet StatesOf(string? label) => label switch
    {
        Posture.Standing => StateSet.Standing,
        Posture.Sitting => StateSet.Sitting,
        Posture.Walking => StateSet.Walking,
        Posture.StairsUp => StateSet.StairsUp,
        Posture.StairsDown => StateSet.StairsDown,
        Posture.Running => StateSet.Running,
        _ when Posture.IsLying(label) => StateSet.Lying,
        _ => StateSet.None,
    };

    /// <summary>Either end of it will do, and no gait.</summary>
    private StateSet StatesOfTransition(int index)
    {
        var before = StatesOf(labels.ElementAtOrDefault(index - 1).Label);
        var after = StatesOf(labels.ElementAtOrDefault(index + 1).Label);
        var ends = before | after;
        return ends.IsWithin(StateSet.Resting) && ends.OnlyState() is null ? ends : StateSet.Resting;
    }
}
