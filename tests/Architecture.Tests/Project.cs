using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace BsnCloud.Architecture.Tests;

/// <summary>One of the C# projects under <c>src</c>.</summary>
internal sealed record Project(string Name)
{
    private const string Prefix = "BsnCloud.";

    public static IReadOnlyList<Project> All { get; } =
    [
        .. Directory.GetDirectories(Path.Combine(Repository.Root, "src"))
            .Where(folder => Directory.GetFiles(folder, "*.csproj").Length > 0)
            .Select(folder => new Project(Path.GetFileName(folder))),
    ];

    public string Folder => Path.Combine(Repository.Root, "src", Name);

    public Assembly Assembly => Assembly.Load(Name == "Cli" ? "bsn" : Prefix + Name);

    public XDocument File => XDocument.Load(Path.Combine(Folder, $"{Prefix}{Name}.csproj"));

    /// <summary>The projects that it names, and those whose types it reaches through them.</summary>
    public IEnumerable<string> Uses
    {
        get
        {
            var named = File.Descendants("ProjectReference")
                .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));
            var reached = Assembly.GetReferencedAssemblies().Select(reference => reference.Name!);
            return named.Union(reached).Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
                .Select(name => name[Prefix.Length..]);
        }
    }

    public static IEnumerable<string> SourcesUnder(string folder) => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
        .Where(path => Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar).All(part => part is not ("bin" or "obj")));

    /// <summary>The full name of every type of another assembly that its code mentions.</summary>
    public List<string> MentionedTypes()
    {
        using var image = new PEReader(System.IO.File.OpenRead(Assembly.Location));
        var metadata = image.GetMetadataReader();
        return metadata.TypeReferences
            .Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToList();
    }
}
