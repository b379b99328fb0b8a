namespace BsnCloud.Domain.Postures;

/// <summary>The built-in labels. A posture is a string because a model trained by a user may add its own.</summary>
public static class Posture
{
    public const string Standing = "standing";
    public const string Sitting = "sitting";
    public const string Reclining = "reclining";
    public const string Supine = "supine";
    public const string Prone = "prone";
    public const string LyingLeft = "lying_left";
    public const string LyingRight = "lying_right";
    public const string Lying = "lying";
    public const string Walking = "walking";
    public const string StairsUp = "stairs_up";
    public const string StairsDown = "stairs_down";
    public const string Running = "running";
    public const string Unknown = "unknown";
    public const string NotWorn = "not_worn";

    public const string LabelRule = "up to 40 lower-case letters, digits and underscores, starting with a letter";

    private const int LongestLabel = 40;

    public static IReadOnlyList<string> All { get; } =
    [
        Standing, Sitting, Reclining, Supine, Prone, LyingLeft, LyingRight, Lying,
        Walking, StairsUp, StairsDown, Running, Unknown, NotWorn,
    ];

    /// <summary>Whether a user's text may become a label, which is shown on screens and used as a code.</summary>
    public static bool IsLabel(string? text)
    {
        if (text is not { Length: > 0 and <= LongestLabel })
        {
            return false;
        }

        return char.IsAsciiLetterLower(text[0]) && text.All(FitsInLabel);
    }

    public static bool IsLying(string? posture) => posture is Supine or Prone or LyingLeft or LyingRight or Lying;

    public static bool IsSeated(string? posture) => posture is Sitting or Reclining;

    public static bool IsAmbulating(string? posture) => posture is Walking or StairsUp or StairsDown or Running;

    public static bool IsOnFeet(string? posture) => posture is Standing || IsAmbulating(posture);

    private static bool FitsInLabel(char letter) => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '_';
}
