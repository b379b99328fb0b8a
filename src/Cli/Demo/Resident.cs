using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Postures;
using BsnCloud.Simulation.People;

namespace BsnCloud.Cli.Demo;

/// <summary>A simulated person who goes round a routine, unless something has been staged.</summary>
/// <param name="routine">Activities with their seconds.</param>
internal sealed class Resident(int number, string name, (string Activity, int Seconds)[] routine)
{
    private const string Falling = "fall";
    private const string Silent = "silent";
    private static readonly string[] Directions = ["forward", "left", "backward", "right"];

    private readonly SimulatedPerson person = new($"resident-{number}", number, ["chest", "thigh"]);
    private readonly Queue<(string Activity, int Seconds)> staged = new();
    private (string Activity, int Seconds) doing;
    private int step = -1;
    private int falls;

    public string Id => person.Subject;

    public int Number => number;

    public string Name => name;

    public bool IsInBed => Posture.IsLying(routine[0].Activity);

    public bool IsStaged { get; private set; }

    public bool IsDoing(Func<string, bool> activity) => !IsStaged && activity(person.Activity);

    public void StageFall() =>
        Stage([.. Posture.IsLying(person.Activity) ? new[] { (Posture.Standing, 6) } : [], (Falling, 90), (Posture.Standing, 8),
            (Posture.Walking, 15)]);

    public void StageBedExit() =>
        Stage([.. Posture.IsLying(person.Activity) ? [] : new[] { (Posture.Supine, 40) }, (Posture.Sitting, 10), (Posture.Standing, 6),
            (Posture.Walking, 25), (Posture.Sitting, 8)]);

    public void StageDeadSensor() => Stage([(Silent, 150)]);

    /// <summary>Null while the sensors are dead.</summary>
    public Frame? Next(long startMs)
    {
        if (doing.Seconds <= 0)
        {
            IsStaged = staged.TryDequeue(out doing);
            doing = IsStaged ? doing : routine[++step % routine.Length];
            if (doing.Activity == Falling)
            {
                person.Fall(Directions[falls++ % Directions.Length]);
            }
            else if (doing.Activity != Silent)
            {
                person.Activity = doing.Activity;
            }
        }

        doing.Seconds--;
        person.Battery = 0.45 + (number * 7 % 12 * 0.045);
        return doing.Activity == Silent ? null : person.Next(startMs);
    }

    private void Stage((string, int)[] script)
    {
        staged.Clear();
        Array.ForEach(script, staged.Enqueue);
        (doing.Seconds, IsStaged) = (0, true);
    }
}
