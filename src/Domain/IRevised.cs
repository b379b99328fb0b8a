namespace BsnCloud.Domain;

/// <summary>Something that other processes follow. Storage moves <see cref="UpdatedAt"/> forward whenever it is saved.</summary>
public interface IRevised
{
    DateTimeOffset UpdatedAt { get; set; }
}
