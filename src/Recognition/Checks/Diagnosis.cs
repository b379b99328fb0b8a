using BsnCloud.Domain.Frames;
using BsnCloud.Domain.Subjects;
using BsnCloud.Domain.Time;
using static System.FormattableString;

namespace BsnCloud.Recognition.Checks;

/// <summary>Checkpoints hold these numbers.</summary>
internal enum Trouble : byte
{
    None,

    /// <summary>Rest reads a known multiple of 1 g, which is divided out.</summary>
    Rescaled,

    /// <summary>Rest does not read 1 g, and no unit or range explains it.</summary>
    WrongLevel,
    Clamped,
    Crushed,
    NoGravity,
    StuckAxis,
    Frozen,
    Zeros,
    TwoWearers,
}

/// <summary>What is wrong with a signal, and the words for it.</summary>
/// <param name="Scale">For <see cref="Trouble.Rescaled"/>: what the sensor sends for one g.</param>
internal readonly record struct Diagnosis(Trouble Trouble, float Scale = 1)
{
    public const float MetresAsG = (float)Sample.MetresPerSecondSquaredInG;
    public const float GAsMetres = 1 / MetresAsG;

    private const string Blind = "so falls cannot be detected";
    private const string Replace = "Restart it, and replace it if this alert stays.";
    private const string SetUp = "Use another sensor, and have this one's settings checked.";

    public string Kind => Trouble switch
    {
        Trouble.Rescaled => Scale is MetresAsG or GAsMetres ? "wrong_unit" : "wrong_range",
        Trouble.WrongLevel => "wrong_level",
        Trouble.Clamped => "clamped",
        Trouble.Crushed => "crushed",
        Trouble.NoGravity => "no_gravity",
        Trouble.StuckAxis => "stuck_axis",
        Trouble.Frozen => "frozen",
        Trouble.Zeros => "only_zeros",
        Trouble.TwoWearers => "two_wearers",
        _ => throw new InvalidOperationException("A sound signal has no fault."),
    };

    /// <summary>Frames clamp at 32.767, which in m/s² cuts an impact off at 3.3 g: correcting cannot bring that back.</summary>
    private bool HidesFalls => Trouble != Trouble.Rescaled || Scale == MetresAsG;

    private string Problem => Trouble switch
    {
        Trouble.Rescaled => ScaleProblem,
        Trouble.WrongLevel => $"does not read 1 g at rest, {Blind}. {SetUp}",
        Trouble.Clamped => $"sends values far too large, as with a wrong unit (mg sent as g), {Blind}. {SetUp}",
        Trouble.Crushed => $"sends values far too small, as with a wrong unit (g sent as mg), {Blind}. {SetUp}",
        Trouble.NoGravity => $"sends movement with gravity removed, {Blind}. Use another sensor, and have this one set to raw data.",
        Trouble.StuckAxis => $"has a stuck axis, {Blind}. {Replace}",
        Trouble.Frozen => $"is frozen and repeats one reading, {Blind}. {Replace}",
        Trouble.Zeros => $"sends only zeros, {Blind}. {Replace}",
        Trouble.TwoWearers => $"seems to be two sensors on two wearers, {Blind}. Check which sensors are set to this person.",
        _ => throw new InvalidOperationException("A sound signal has no fault."),
    };

    private string ScaleProblem => Scale switch
    {
        MetresAsG => $"uses the wrong unit (m/s² sent as g), which cuts off hard impacts, so a fall may be missed. {SetUp}",
        GAsMetres => "uses the wrong unit (g sent as m/s²). This is corrected and falls are still detected, but have its unit set right.",
        _ => Invariant($"has the wrong range, and reads {Scale:0.###} g at rest. ")
            + "This is corrected and falls are still detected, but have its range set right.",
    };

    public static Diagnosis Read(BinaryReader reader) => new((Trouble)reader.ReadByte(), reader.ReadSingle());

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Trouble);
        writer.Write(Scale);
    }

    public NodeFault AsFault(string node, MeasuredTime since) => new(Kind, since, HidesFalls, $"The {node} sensor {Problem}");
}
