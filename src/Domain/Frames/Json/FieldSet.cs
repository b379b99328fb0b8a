using System.Text;
using System.Text.Json;

namespace BsnCloud.Domain.Frames.Json;

/// <summary>The fields that one object has shown so far.</summary>
internal struct FieldSet
{
    private static readonly string[] Names = [.. Enum.GetNames<Field>().Select(JsonNamingPolicy.CamelCase.ConvertName)];

    private int seen;

    public static string NameOf(Field field) => Names[(int)field];

    /// <summary>In any letter case.</summary>
    public static Field Find(ReadOnlySpan<byte> name)
    {
        for (var i = 1; i < Names.Length; i++)
        {
            if (name.Length == Names[i].Length && Ascii.EqualsIgnoreCase(name, Names[i]))
            {
                return (Field)i;
            }
        }

        return Field.Other;
    }

    public readonly void Require(ReadOnlySpan<Field> required)
    {
        foreach (var field in required)
        {
            if (!Has(field))
            {
                throw new BadFrameException($"'{NameOf(field)}' is missing.");
            }
        }
    }

    public void Add(Field field)
    {
        if (field == Field.Units)
        {
            throw new BadFrameException("The field is called 'unit', not 'units'.");
        }

        if (field != Field.Other && Has(field))
        {
            throw new BadFrameException($"'{NameOf(field)}' occurs twice in one object.");
        }

        seen |= BitOf(field);
    }

    private static int BitOf(Field field) => 1 << (int)field;

    private readonly bool Has(Field field) => (seen & BitOf(field)) != 0;
}
