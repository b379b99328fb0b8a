using BsnCloud.Evaluation;
using BsnCloud.Recognition;
using BsnCloud.Recognition.Methods.Layered;
using BsnCloud.Simulation.People;
using static BsnCloud.Domain.Postures.Posture;

namespace BsnCloud.Training.Papers;

/// <summary>Five subjects, ten times each of the 19 sequences. A sequence is told by the activities that it starts and ends with.</summary>
internal static class LayeredOnSimulator
{
    private const string Brushing = SimulatedPerson.BrushingTeeth;
    private const string Jiggling = SimulatedPerson.SittingLegsMoving;

    private const int Subjects = 5;
    private const int Rounds = 10;
    private const double Attempts = Subjects * Rounds;

    /// <summary>The general model is trained on other people than those who are tested.</summary>
    private const int FirstTrainingSeed = 100;
    private const int FirstTestSeed = 1;

    private const int PracticeRounds = 4;
    private const int PracticeSeconds = 64;

    /// <summary>For getting into the first activity; they are not decoded.</summary>
    private const int LeadInSeconds = 5;
    private const int FirstActivitySeconds = 5;
    private const int SecondActivitySeconds = 7;

    private static readonly string[] Activities = [Supine, Sitting, Standing, Walking, Running, Brushing, Jiggling];

    private static readonly Sequence[] Sequences =
    [
        .. Activities.Select(activity => new Sequence(activity, activity)),
        new(Supine, Sitting), new(Sitting, Standing), new(Standing, Walking), new(Walking, Running),
        new(Standing, Running), new(Running, Walking), new(Walking, Standing), new(Running, Standing),
        new(Standing, Brushing), new(Brushing, Standing), new(Sitting, Jiggling), new(Jiggling, Sitting),
    ];

    public static void Run()
    {
        var general = LayeredModel.Train([.. People(FirstTrainingSeed).SelectMany(Practise)]);
        var outcomes = new List<Outcome>();
        foreach (var person in People(FirstTestSeed))
        {
            var settings = LayeredOnRecordings.SettingsOf(general.WithBottomRetrained(Practise(person)));
            for (var round = 0; round < Rounds; round++)
            {
                outcomes.AddRange(Sequences.Select(sequence => Attempt(sequence, person, settings)));
            }
        }

        Report(outcomes);
    }

    private static IEnumerable<SimulatedPerson> People(int firstSeed) =>
        Enumerable.Range(firstSeed, Subjects).Select(seed => new SimulatedPerson("", seed, ["chest", "wrist", "thigh"], rateHz: 25));

    private static List<LabelledUnit> Practise(SimulatedPerson person)
    {
        var round = Activities.Select(activity => new Act(activity, PracticeSeconds));
        var script = Enumerable.Range(0, PracticeRounds).SelectMany(_ => round);
        return person.Perform(script).Observe().Units();
    }

    private static Outcome Attempt(Sequence sequence, SimulatedPerson person, RecognizerSettings settings)
    {
        Act[] script = [new(sequence.First, LeadInSeconds + FirstActivitySeconds), new(sequence.Second, SecondActivitySeconds)];
        var frames = person.Perform(script).Frames.Skip(LeadInSeconds);
        var decoded = Timeline.Of(frames, settings).Postures.Select(span => span.Label).Where(label => label != Unknown).ToList();

        string[] expected = [Scoring.ActivityOf(sequence.First), Scoring.ActivityOf(sequence.Second)];
        var endsAreRight = decoded[0] == expected[0] && decoded[^1] == expected[^1];
        return new Outcome(sequence, endsAreRight, IsClean: decoded.SequenceEqual(expected.Distinct()));
    }

    private static void Report(List<Outcome> outcomes)
    {
        var right = Array.ConvertAll(Sequences, sequence => outcomes.Count(outcome => outcome.Sequence == sequence && outcome.IsRight));
        var clean = outcomes.Count(outcome => outcome.IsClean);
        string[][] rows =
        [
            .. Sequences.Zip(right, (sequence, count) => new[] { sequence.Name, $"{count}" }),
            ["All 19", MarkdownTable.Percent(right.Average() / Attempts)],
            ["With no other activity in between", MarkdownTable.Percent(clean / Attempts / Sequences.Length)],
        ];
        MarkdownTable.Write(Console.Out, ["Layered HMM, simulated", "Right of 50"], rows);
    }

    private sealed record Sequence(string First, string Second)
    {
        public string Name => First == Second ? First : $"{First} to {Second}";
    }

    /// <param name="IsClean">Nothing else was decoded between the two activities.</param>
    private sealed record Outcome(Sequence Sequence, bool IsRight, bool IsClean);
}
