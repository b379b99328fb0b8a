using System.Numerics;
using BsnCloud.Domain.Care;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using CsCheck;

namespace BsnCloud.Domain.Tests.Care;

public sealed class CareTrackerTests
{
    private const int Minute = 60;

    private static readonly MeasuredTime Start = new(1_800_000_000_000);

    private readonly List<MeasuredTime> turns = [];
    private CareTracker tracker = new();
    private MeasuredTime now = Start;

    private MeasuredTime? NextTurn
    {
        get
        {
            var due = TurnSchedule.NextTurnAt(new MonitoringSettings { TurnEveryMinutes = 120 }, tracker.Facts);
            return due is null ? null : MeasuredTime.From(due.Value);
        }
    }

    [Theory]
    [InlineData(35, 16, true)]
    [InlineData(35, 14, false)]
    [InlineData(25, 60, false)]
    public void A_turn_counts_after_30_degrees_held_for_15_minutes(int degrees, int minutes, bool counts)
    {
        Hold(Posture.Supine, 60 * Minute, Rolled(0));
        Hold(Posture.Supine, minutes * Minute, Rolled(degrees));

        Assert.Equal(counts ? [At(60 * Minute)] : [], turns);
    }

    [Fact]
    public void A_turn_moves_the_due_time_at_once_and_rolling_back_restores_it()
    {
        Hold(Posture.Supine, 60 * Minute, Rolled(0));
        Hold(Posture.LyingRight, 5 * Minute, Rolled(90));
        Assert.Equal(At(180 * Minute), NextTurn);

        Hold(Posture.Supine, 1, Rolled(0));
        Assert.Equal(At(120 * Minute), NextTurn);
    }

    [Fact]
    public void Time_without_data_does_not_count_as_holding_a_turn()
    {
        Hold(Posture.Supine, Minute, Rolled(0));
        Hold(Posture.LyingRight, Minute, Rolled(90));
        now += TimeSpan.FromMinutes(20);
        Hold(Posture.LyingRight, Minute, Rolled(90));

        Assert.Empty(turns);
    }

    [Fact]
    public void A_walk_restarts_the_clock_and_going_to_bed_is_no_turn()
    {
        Hold(Posture.Supine, 60 * Minute, Rolled(0));
        Hold(Posture.Walking, Minute, Vector3.UnitZ);
        Assert.Null(NextTurn);

        Hold(Posture.Sitting, Minute, Vector3.UnitZ);
        Hold(Posture.Supine, 20 * Minute, Rolled(0));
        Assert.Equal(At(182 * Minute), NextTurn);
        Assert.Empty(turns);
    }

    [Fact]
    public void Without_a_trunk_node_the_postures_run_the_clock()
    {
        Hold(Posture.Supine, 60 * Minute);
        Hold(Posture.LyingLeft, 20 * Minute);

        Assert.Equal(At((60 * Minute) + 1), tracker.Facts.Turning.Since);
    }

    [Theory]
    [InlineData(60, Posture.Sitting, 3, true)]
    [InlineData(60, Posture.Walking, 3, true)]
    [InlineData(60, Posture.Sitting, 2, false)]
    [InlineData(60, Posture.Reclining, 60, false)]
    [InlineData(10, Posture.Standing, 60, false)]
    public void Rising_needs_a_rest_before_it_and_must_last(int lyingSeconds, string next, int seconds, bool rose)
    {
        Hold(Posture.Supine, lyingSeconds);
        Hold(next, seconds);

        Assert.Equal(rose ? At(lyingSeconds) : null, tracker.Facts.Bed.RoseAt);
    }

    [Fact]
    public void Picking_a_sensor_up_from_the_table_is_no_rise()
    {
        Hold(Posture.Supine, Minute);
        Hold(Posture.NotWorn, Minute);
        Hold(Posture.Standing, Minute);

        Assert.Null(tracker.Facts.Bed.RoseAt);
    }

    [Fact]
    public void Stillness_outlasts_a_flicker_but_not_a_walk_or_a_long_gap()
    {
        Hold(Posture.Sitting, Minute);
        Hold(Posture.Standing, 2);
        Hold(Posture.Sitting, Minute);
        Assert.Equal(Start, tracker.Facts.Stillness.Since);

        Hold(Posture.Walking, Minute);
        Assert.Equal(now, tracker.Facts.Stillness.Since);

        Hold(Posture.Sitting, Minute);
        now += TimeSpan.FromHours(1);
        Hold(Posture.Sitting, Minute);
        Assert.Equal(now - TimeSpan.FromMinutes(1), tracker.Facts.Stillness.Since);
    }

    [Fact]
    public void Storing_the_facts_and_replaying_from_before_them_changes_nothing()
    {
        var stretch = Gen.Select(
            Gen.Int[0, Posture.All.Count - 1].Select(index => Posture.All[index]), Gen.Int[1, 1_200], Gen.Int[-90, 90]);
        stretch.Array[1, 8].Sample(
            stretches =>
            {
                var straight = new CareTrackerTests();
                var restored = new CareTrackerTests();
                foreach (var (posture, seconds, degrees) in stretches)
                {
                    straight.Hold(posture, seconds, Rolled(degrees));
                    restored.Hold(posture, seconds, Rolled(degrees));
                    restored.tracker = new CareTracker(RoundTrip(restored.tracker.Facts));
                    restored.now -= TimeSpan.FromSeconds(seconds);
                    restored.Hold(posture, seconds, Rolled(degrees));
                }

                Assert.Equal(straight.tracker.Facts, restored.tracker.Facts);
                Assert.Equal(straight.turns, restored.turns);
            },
            seed: "0000000000aa",
            threads: 1);
    }

    [Fact]
    public void Facts_of_another_format_are_refused()
    {
        Assert.Equal(new CareFacts(), RoundTrip(new CareFacts()));
        Assert.Throws<InvalidDataException>(() => CareFacts.Read(new BinaryReader(new MemoryStream([2]))));
    }

    private static MeasuredTime At(int seconds) => Start + TimeSpan.FromSeconds(seconds);

    private static Vector3 Rolled(int degrees) => new(float.CosPi(degrees / 180f), float.SinPi(degrees / 180f), 0);

    private static CareFacts RoundTrip(CareFacts facts)
    {
        using var stream = new MemoryStream();
        facts.Write(new BinaryWriter(stream));
        Assert.InRange(stream.Length, 1, 72);
        stream.Position = 0;
        return CareFacts.Read(new BinaryReader(stream));
    }

    private void Hold(string posture, int seconds, Vector3? up = null)
    {
        for (var i = 0; i < seconds; i++)
        {
            if (up is { } direction && tracker.OnTrunk(now, direction) is { } turn)
            {
                turns.Add(turn);
            }

            var end = now + TimeSpan.FromSeconds(1);
            tracker.OnPosture(new LabelledSpan(now, end, posture, 1));
            now = end;
        }
    }
}
