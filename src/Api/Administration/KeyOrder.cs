using BsnCloud.Domain;
using BsnCloud.Domain.Access;

namespace BsnCloud.Api.Administration;

/// <summary>A key that an operator asks for. It is checked when it is made, so that a mistake creates no store.</summary>
public sealed class KeyOrder
{
    private const int LongestName = 200;

    public KeyOrder(string organization, string role, string name)
    {
        if (role is not (Role.Admin or Role.Gateway or Role.Reader))
        {
            throw new InputException($"'{role}' is not a key's role. Use admin, gateway or reader.");
        }

        Organization = organization;
        KeyRole = role;
        Name = name.Trim();
        if (Name.Length is 0 or > LongestName || Name.Any(char.IsControl))
        {
            throw new InputException($"A key's name must be 1 to {LongestName} characters on one line.");
        }
    }

    public string Organization { get; }

    public string KeyRole { get; }

    public string Name { get; }
}
