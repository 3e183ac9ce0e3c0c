using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Metadata;

namespace TableCheck.Code.Tokens;

/// <summary>Tells which references name a member of this assembly. Code names a generic type's member through one of its instances.</summary>
internal sealed class OwnMembers(AssemblyImage image)
{
    // A larger type is worth an index of its members' names.
    private const int MostSearched = 64;

    private readonly MetadataReader reader = image.Reader;
    private bool[]? variables;

    /// <summary>The token of the field's or method's definition; zero if another assembly declares it.</summary>
    public int Definition(int token, MemberReference member)
    {
        if (member.Parent.Kind != HandleKind.TypeSpecification)
            return 0;
        var generic = image.Signatures.GenericOf((TypeSpecificationHandle)member.Parent);
        if (generic.Kind != HandleKind.TypeDefinition || generic.IsNil)
            return 0;
        return Search(reader.GetTypeDefinition((TypeDefinitionHandle)generic), member.Name, member.Signature)
            ?? (image.MemberOf(token) is FieldRef field ? field.Definition?.Token : image.MethodOf(token).Definition?.Token) ?? 0;
    }

    /// <summary>Whether a field stands for a variable of a closure or state machine.</summary>
    public bool IsVariable(int field) => (variables ??= FindVariables())[field & 0xFFFFFF];

    private bool[] FindVariables()
    {
        var found = new bool[reader.FieldDefinitions.Count + 1];
        foreach (var handle in reader.TypeDefinitions)
        {
            var type = reader.GetTypeDefinition(handle);
            if (type.GetFields() is not { Count: > 0 } fields || !CompilerNames.IsGenerated(reader.GetString(type.Name)))
                continue;
            foreach (var field in fields)
                found[MetadataTokens.GetRowNumber(field) is var row && row < found.Length ? row : throw AssemblyImage.BadToken()] = true;
        }
        return found;
    }

    // Compilers write each name and signature once, so that equal ones have equal handles.
    private int? Search(TypeDefinition type, StringHandle name, BlobHandle signature)
    {
        var (fields, methods) = (type.GetFields(), type.GetMethods());
        if (fields.Count + methods.Count > MostSearched)
            return null;
        foreach (var handle in fields)
        {
            if (reader.GetFieldDefinition(handle) is var field && field.Name == name && field.Signature == signature)
                return MetadataTokens.GetToken(handle);
        }
        foreach (var handle in methods)
        {
            if (reader.GetMethodDefinition(handle) is var method && method.Name == name && method.Signature == signature)
                return MetadataTokens.GetToken(handle);
        }
        return null;
    }
}
