using BsnCloud.Recognition;

namespace BsnCloud.Evaluation;

public static class ModelFolder
{
    /// <summary>The models in a folder, and the shipped ones for those that it lacks.</summary>
    public static ModelSet Open(string folder) => new(name =>
    {
        var path = Path.Combine(folder, name);
        return File.Exists(path) ? File.ReadAllBytes(path) : null;
    });
}
