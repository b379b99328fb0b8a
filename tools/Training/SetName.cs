namespace BsnCloud.Training;

/// <summary>The sets of a corpus that training knows by their folder's name. The model card in docs/decoders.md describes them.</summary>
internal static class SetName
{
    public const string Arem = "arem";
    public const string Dsa = "dsa";
    public const string Hapt = "hapt";
    public const string Ozdemir = "ozdemir";
    public const string SelfBack = "selfback";
    public const string SisFall = "sisfall";
}
