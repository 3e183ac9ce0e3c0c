using System.Reflection.PortableExecutable;
using TableCheck.Metadata;

namespace TableCheck.Tool.Inputs;

/// <summary>Tells which files are copies of one assembly, as a built repository has in its <c>bin</c> and <c>obj</c> folders.</summary>
internal static class Copies
{
    /// <summary>The copies of each assembly, in the order of the inputs. Each group starts with the copy to check.</summary>
    public static List<List<string>> Among(IEnumerable<string> files) =>
        [
            // Symbols lead to the source, and the output folder has the references that 'obj' lacks.
            .. files
                .GroupBy(IdentityOf)
                .Select(copies =>
                    copies
                        .OrderByDescending(file => File.Exists(Path.ChangeExtension(file, ".pdb")))
                        .ThenBy(file => file.Split(Path.DirectorySeparatorChar).Contains("obj"))
                        .ToList()
                ),
        ];

    // A weaver may change an assembly and keep its module's id, so the size counts too. A damaged file is a copy of nothing.
    private static string IdentityOf(string file)
    {
        try
        {
            using var stream = AssemblyImage.OpenFile(file);
            using var pe = new PEReader(stream);
            var reader = AssemblyImage.MetadataOf(pe);
            return $"{reader.GetGuid(reader.GetModuleDefinition().Mvid)} {stream.Length}";
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception) || exception is ArgumentException)
        {
            return file;
        }
    }
}
