using System.Reflection.Metadata;

namespace TableCheck.Code.Tokens;

/// <summary>Reads one name after another without making a string. Each byte becomes a character, which is enough to compare it with ASCII.</summary>
internal sealed unsafe class NameBuffer(MetadataReader reader)
{
    private char[] letters = new char[128];

    /// <summary>Good until the next one is read.</summary>
    public ReadOnlySpan<char> Read(StringHandle name)
    {
        var blob = reader.GetBlobReader(name);
        var bytes = blob.StartPointer;
        var length = blob.Length;
        letters = length > letters.Length ? new char[length] : letters;
        for (var i = 0; i < length; i++)
            letters[i] = (char)bytes[i];
        return new(letters, 0, length);
    }
}
