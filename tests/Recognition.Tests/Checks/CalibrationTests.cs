using System.Numerics;
using BsnCloud.Domain;
using BsnCloud.Domain.Body;
using BsnCloud.Domain.Frames;
using BsnCloud.Recognition.Checks;
using BsnCloud.Recognition.Signals;

namespace BsnCloud.Recognition.Tests.Checks;

public sealed class CalibrationTests
{
    private static readonly Vector3 Gain = new(1.1f, 0.92f, 1.05f);
    private static readonly Vector3 Offset = new(0.06f, -0.04f, 0.08f);

    /// <summary>A trunk's day and night, which never has the person upside down.</summary>
    private static readonly Vector3[] Varied =
    [
        new(0, 0, 1), new(1, 0, 1), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0), new(1, -1, 0), new(0, -1, 0),
        new(-1, 0, 0), new(-1, 0, 1), new(0, 1, 1), new(0, -1, 1), new(1, 1, 1), new(-1, 1, -0.2f),
    ];

    private readonly Random noise = new(1);
    private readonly TickDriver driver = new(BodyLayout.Default);
    private int second;

    private NodeTrack Node => driver.Signal.Nodes[0];

    [Fact]
    public void Gains_and_offsets_are_learnt_from_varied_rest_and_applied()
    {
        Rest(Varied, Skewed);
        Rest([new Vector3(-1, -1, 0.5f)], Skewed);

        Assert.InRange(Vector3.Distance(Node.Acceleration.TickMean, Vector3.Normalize(new(-1, -1, 0.5f))), 0, 0.02);
        Assert.Empty(Node.Faults.All);
    }

    [Fact]
    public void Turning_about_one_axis_teaches_nothing()
    {
        var circle = Enumerable.Range(0, 16).Select(turn => new Vector3(MathF.Cos(turn * 0.4f), MathF.Sin(turn * 0.4f), 0.38f * 1.08f));

        Rest([.. circle], Skewed);

        Assert.Equal(Correction.None, Node.Check.Calibrated);
    }

    [Fact]
    public void A_good_sensor_is_left_alone()
    {
        Rest(Varied, truth => truth * 1.01f);

        Assert.Equal(Correction.None, Node.Check.Calibrated);
    }

    [Fact]
    public void What_was_learnt_survives_a_checkpoint()
    {
        Rest(Varied, Skewed);
        var saved = StoredFormat.Write(driver, (writer, state) => state.Save(writer));
        var resumed = new TickDriver(BodyLayout.Default);

        resumed.Restore(new BinaryReader(new MemoryStream(saved)), version: 2);

        Assert.NotEqual(Correction.None, Node.Check.Calibrated);
        Assert.Equal(Node.Check.Calibrated, resumed.Signal.Nodes[0].Check.Calibrated);
    }

    [Fact]
    public void What_was_learnt_is_forgotten_when_another_sensor_is_put_on()
    {
        Rest(Varied, Skewed);
        Rest([Vector3.UnitZ], truth => truth);

        Assert.Equal(Correction.None, Node.Check.Calibrated);
    }

    private static Vector3 Skewed(Vector3 truth) => (truth * Gain) + Offset;

    /// <summary>Each direction is held for 4 s, and a gap follows it.</summary>
    private void Rest(Vector3[] directions, Func<Vector3, Vector3> sensor)
    {
        foreach (var direction in directions)
        {
            var reading = sensor(Vector3.Normalize(direction));
            var samples = new Triaxial(Noisy(reading.X), Noisy(reading.Y), Noisy(reading.Z));
            var frame = new Frame("a", Acting.Second(second), 50, [new NodeSignal("waist") { Acceleration = samples }], []);
            driver.Advance([frame], frame.End, new Timeline());
            second += 5;
        }
    }

    private short[] Noisy(float g) => [.. Enumerable.Range(0, 200).Select(_ => Sample.FromG(g + ((noise.NextDouble() - 0.5) / 50)))];
}
