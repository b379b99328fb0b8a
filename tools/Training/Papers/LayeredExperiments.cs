using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Hmm;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;
using static BsnCloud.Evaluation.EvaluationReport;

namespace BsnCloud.Training.Papers;

internal static class LayeredExperiments
{
    private const string Brushing = SimulatedPerson.BrushingTeeth;
    private const string Jiggling = SimulatedPerson.SittingLegsMoving;

    private static readonly string[] Activities = [Supine, Sitting, Standing, Walking, Running, Brushing, Jiggling];

    private static readonly (string First, string Second)[] Sequences =
    [
        .. Activities.Select(activity => (activity, activity)),
        (Supine, Sitting), (Sitting, Standing), (Standing, Walking), (Walking, Running), (Standing, Running), (Running, Walking),
        (Walking, Standing), (Running, Standing), (Standing, Brushing), (Brushing, Standing), (Sitting, Jiggling), (Jiggling, Sitting),
    ];

    public static void OnRealData(List<List<Trial>> people)
    {
        static LabelledFrames Bouts(List<Trial> trials, Func<LabelledFrames, LabelledFrames> part) =>
            PostureTask.Shuffle(trials.Where(trial => !trial.Activity.StartsWith("stairs", StringComparison.Ordinal)).Select(
                trial => part(trial.Content)), new Random(1));
        var units = people.ConvertAll(trials => TrainingPlan.Observe(Bouts(trials, whole => whole)).Units());
        PostureScore layered = new("Layered"), single = new("Single layer"),
            own = new("Layered, bottom retrained on the person's first halves"), edge = new("Layered, edge mode");
        var (rawBytes, edgeBytes, samples) = (0L, 0L, 0L);
        foreach (var (held, trials) in people.Index())
        {
            var (others, test) = (units.Where((_, other) => other != held).SelectMany(all => all).ToList(), Bouts(trials, whole => whole));
            var model = LayeredModel.Train(others);
            layered.Add(test, SettingsOf(model), ClassOf);
            single.Add(test.Labels, SingleLayer(model.Activities, others, units[held]), ClassOf);
            var retrained = model.WithBottomRetrained(TrainingPlan.Observe(Bouts(trials, whole => whole.Half(second: false))).Units());
            own.Add(Bouts(trials, whole => whole.Half(second: true)), SettingsOf(retrained), ClassOf);

            // Bytes are counted on the unjoined recordings: a join looks like an impact, and would be sent raw.
            foreach (var recording in trials.Select(trial => trial.Content).Where(recording => recording.Labels.Count > 0))
            {
                var encoder = new EdgeEncoder("bed-12", BodyLayout.Default, model.ToBytes());
                List<Frame> sent = [.. recording.Frames.SelectMany(encoder.Add).ToList(), .. encoder.Finish()];
                edge.Add(recording with { Frames = [.. sent.OrderBy(frame => frame.StartMs)] }, SettingsOf(model), ClassOf);
                edgeBytes += sent.Sum(frame => BinaryFrames.Write([frame]).Length);
                rawBytes += recording.Frames.Sum(frame => BinaryFrames.Write([frame with { Subject = "bed-12" }]).Length);
                samples += recording.Frames.Sum(frame => frame.Nodes.Sum(node => 3 * node.SampleCount));
            }
        }

        Experiments.Table(["Layered HMM, real: dsa, 5 activities, people not trained on", "Right"],
            new[] { layered, single, own, edge }.Select(score => new[] { score.Name, Percent(score.Accuracy) }));
        Console.WriteLine(
            $"Edge mode sends {Percent((double)edgeBytes / rawBytes)} of the bytes of raw binary frames, or {Percent(edgeBytes / (2.0 * samples))} of 16-bit samples.\n");
    }

    /// <summary>
    /// Five subjects, ten times each of the 19 sequences. A sequence is told by the activities that it starts and ends with.
    /// </summary>
    public static void OnSimulator()
    {
        SimulatedPerson Person(int seed) => new("", seed, ["chest", "wrist", "thigh"], 25);
        List<LabelledUnit> Practice(SimulatedPerson person) =>
            TrainingPlan.Observe(
                Experiments.Act(person, Enumerable.Range(0, 4).SelectMany(_ => Activities.Select(activity => (activity, 64))))).Units();
        var (general, right) = (LayeredModel.Train([.. Enumerable.Range(100, 5).SelectMany(seed => Practice(Person(seed)))]),
            new int[Sequences.Length]);
        var clean = 0;
        foreach (var person in Enumerable.Range(1, 5).Select(Person))
        {
            var settings = SettingsOf(general.WithBottomRetrained(Practice(person)));
            foreach (var (index, (first, second)) in Enumerable.Repeat(Sequences.Index(), 10).SelectMany(round => round))
            {
                // The first seconds are for getting into the first activity.
                var decoded = Timeline.Of([.. Experiments.Act(person, [(first, 10), (second, 7)]).Frames.Skip(5)], settings).Postures
                    .FindAll(span => span.Label != Unknown);
                right[index] += (decoded[0].Label, decoded[^1].Label) == (ClassOf(first), ClassOf(second)) ? 1 : 0;
                clean += decoded.Select(span => span.Label).SequenceEqual(new[] { ClassOf(first), ClassOf(second) }.Distinct()) ? 1 : 0;
            }
        }

        Experiments.Table(["Layered HMM, simulated", "Right of 50"],
        [
            .. Sequences.Zip(
                right, (sequence, count) =>
                new[] { sequence.First == sequence.Second ? sequence.First : $"{sequence.First} to {sequence.Second}", $"{count}" }),
            ["All 19", Percent(right.Average() / 50)],
            ["With no other activity in between", Percent(clean / 50.0 / Sequences.Length)],
        ]);
    }

    private static string ClassOf(string label) => LayeredModel.ActivityOf(label) ?? label;

    private static RecognizerSettings SettingsOf(LayeredModel model) => new() { Decoder = DecoderName.LayeredHmm, Model = model.ToBytes() };

    /// <summary>The paper's baseline: one HMM straight on all nodes' symbols, unit by unit.</summary>
    private static List<LabelledSpan> SingleLayer(string[] activities, List<LabelledUnit> training, List<LabelledUnit> test)
    {
        static byte[] Symbols(Unit unit, int slot) =>
            [.. unit.Symbols.SelectMany(
                site => site.Skip(Math.Clamp(slot, 1, Unit.Slots - 2) * BottomLayer.Streams).Take(BottomLayer.Streams))];
        var counts = new EmissionCounts(DiscreteEmissions.Uniform(
            activities.Length, Unit.Sites.SelectMany(_ => BottomLayer.Untrained().Select(table => table.Length / BottomLayer.States))));
        foreach (var (unit, (slot, activity)) in training.SelectMany(unit => unit.Activities.Index().Select(slot => (unit.Unit, slot))).Where(pair => pair.slot.Item is not null))
        {
            counts.Add(Array.IndexOf(activities, activity), Symbols(unit, slot));
        }

        var (emissions, viterbi) = (counts.Estimate(30), new Viterbi(MarkovChain.Sticky(activities.Length, LayeredModel.StayProbability)));
        var (spans, path) = (new List<LabelledSpan>(), new int[Unit.Slots]);
        foreach (var (unit, _) in test)
        {
            viterbi.Decode(emissions.Likelihoods([.. Enumerable.Range(0, Unit.Slots).SelectMany(slot => Symbols(unit, slot))]), path,
                spans.Count == 0 ? null : path[^1]);
            spans.AddRange(path.Select((state, slot) =>
                new LabelledSpan(unit.StartMs + (slot * Unit.SlotMs), unit.StartMs + ((slot + 1) * Unit.SlotMs), activities[state], 1)));
        }

        return spans;
    }
}
