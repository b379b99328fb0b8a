using BsnCloud.Domain;
using Microsoft.Extensions.Configuration;

namespace BsnCloud.Storage;

public static class ConfigurationSections
{
    /// <summary>Binds a section. A value of the wrong type or a misspelt key stops the start with one clear line.</summary>
    public static T ReadSection<T>(this IConfiguration configuration, string name)
        where T : new()
    {
        var section = configuration.GetSection(name);
        var known = typeof(T).GetProperties().Where(property => property.GetSetMethod() is not null)
            .Select(property => property.Name).ToList();
        var unknown = section.GetChildren().FirstOrDefault(child => !known.Contains(child.Key, StringComparer.OrdinalIgnoreCase));
        if (unknown is not null)
        {
            throw new InputException($"{unknown.Path} is not a setting. {name} has {string.Join(", ", known)}.");
        }

        try
        {
            return section.Get<T>() ?? new T();
        }
        catch (InvalidOperationException failure)
        {
            throw new InputException(failure.Message, failure);
        }
    }
}
