using System.Security.Cryptography;

namespace BsnCloud.Api.Administration;

public static class GeneratedPassword
{
    /// <summary>Without i, l, o, 0 and 1, which are misread from a screen.</summary>
    private const string Alphabet = "abcdefghjkmnpqrstuvwxyz23456789";

    public static string OfLength(int length) => RandomNumberGenerator.GetString(Alphabet, length);
}
