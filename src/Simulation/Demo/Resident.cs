using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Domain.Time;
using BsnCloud.Simulation.People;

namespace BsnCloud.Simulation.Demo;

/// <summary>One activity, kept up for so many frames of a second.</summary>
internal readonly record struct Stint(string Activity, int Seconds);

/// <summary>A simulated person who goes round a routine, unless something has been staged.</summary>
/// <param name="number">From 1.</param>
internal sealed class Resident(int number, string name, Stint[] routine)
{
    // What a stint can hold besides a posture.
    private const string Falling = "fall";
    private const string Silent = "silent";

    private static readonly string[] FallDirections = ["forward", "left", "backward", "right"];

    private readonly SimulatedPerson person = new($"resident-{number}", seed: number, ["chest", "thigh"]) { Battery = BatteryOf(number) };
    private readonly Queue<Stint> staged = new();
    private int nextOfRoutine;
    private int falls;
    private int secondsLeft;
    private bool isSilent;

    public string Id => person.Subject;

    public int Number => number;

    public string Name => name;

    public bool IsInBed => Posture.IsLying(routine[0].Activity);

    public bool IsStaged { get; private set; }

    public string Activity => person.Activity;

    public void StageFall()
    {
        Interrupt();
        if (Posture.IsLying(person.Activity))
        {
            staged.Enqueue(new Stint(Posture.Standing, 6));
        }

        staged.Enqueue(new Stint(Falling, 90));
        staged.Enqueue(new Stint(Posture.Standing, 8));
        staged.Enqueue(new Stint(Posture.Walking, 15));
    }

    public void StageBedExit()
    {
        Interrupt();
        if (!Posture.IsLying(person.Activity))
        {
            staged.Enqueue(new Stint(Posture.Supine, 40));
        }

        staged.Enqueue(new Stint(Posture.Sitting, 10));
        staged.Enqueue(new Stint(Posture.Standing, 6));
        staged.Enqueue(new Stint(Posture.Walking, 25));
        staged.Enqueue(new Stint(Posture.Sitting, 8));
    }

    public void StageDeadSensor()
    {
        Interrupt();
        staged.Enqueue(new Stint(Silent, 150));
    }

    /// <summary>Null while the sensors are dead.</summary>
    public Frame? Next(MeasuredTime start)
    {
        if (secondsLeft <= 0)
        {
            Begin(TakeNextStint());
        }

        secondsLeft--;
        return isSilent ? null : person.Next(start);
    }

    /// <summary>Twelve levels from 45% to 95%, shuffled so that neighbours differ.</summary>
    private static double BatteryOf(int number)
    {
        var level = number * 7 % 12;
        return 0.45 + (level * 0.045);
    }

    private void Interrupt()
    {
        staged.Clear();
        secondsLeft = 0;
        IsStaged = true;
    }

    private Stint TakeNextStint()
    {
        IsStaged = staged.Count > 0;
        if (IsStaged)
        {
            return staged.Dequeue();
        }

        var stint = routine[nextOfRoutine];
        nextOfRoutine = (nextOfRoutine + 1) % routine.Length;
        return stint;
    }

    private void Begin(Stint stint)
    {
        secondsLeft = stint.Seconds;
        isSilent = stint.Activity == Silent;
        if (stint.Activity == Falling)
        {
            person.Fall(FallDirections[falls % FallDirections.Length]);
            falls++;
        }
        else if (!isSilent)
        {
            person.Activity = stint.Activity;
        }
    }
}
