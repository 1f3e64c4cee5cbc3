//! The frame's textures, and where they lie in video memory.

use anyhow::Result;
use base64::prelude::{BASE64_STANDARD, Engine};
use nds_gx::gx::{Memory, PaletteBase, TexCoordSource, TextureBinding, TextureFormat, Wrap};
use nds_gx::reference::Reference;
use serde_json::{Value, json};

use super::table::Table;

/// Four times what video memory can hold. Textures past that must overlap, and get no picture.
const MAX_TEXELS: u32 = 8 << 20;
const SLOT_BYTES: u32 = 128 << 10;

#[derive(Default)]
pub struct Textures(Table<TextureBinding>);

impl Textures {
    /// `None` for no texture. Bindings that differ only in how they are mapped are one texture.
    pub fn index_of(
        &mut self,
        TextureBinding { params, palette }: TextureBinding,
    ) -> Option<usize> {
        let params = params.with_wrap(Wrap::Clamp, Wrap::Clamp);
        let params = params.with_source(TexCoordSource::Untransformed);
        let palette = match params.format() {
            TextureFormat::None => return None,
            TextureFormat::Direct => PaletteBase::from_bits(0),
            _ => palette,
        };
        Some(self.0.index_of(TextureBinding::new(params, palette)))
    }

    pub fn to_json(&self, gpu: &Reference) -> Result<Value> {
        let mut texels = 0u32;
        let entry = |&texture: &TextureBinding| {
            let [width, height] = size(texture);
            texels = texels.saturating_add(width * height);
            let picture = (texels <= MAX_TEXELS).then(|| data_url(texture, gpu));
            Ok(json!({
                "width": width,
                "height": height,
                "format": format!("{:?}", texture.params.format()),
                "address": texture.params.address().offset(),
                "picture": picture.transpose()?,
            }))
        };
        self.0.values.iter().map(entry).collect()
    }

    /// For both memories: how much was written, and the ranges that each texture reads.
    pub fn memory_map(&self, gpu: &Reference) -> Value {
        let map = |memory: Memory| {
            let ranges = self.0.values.iter().enumerate().flat_map(|(index, &texture)| {
                let ranges = ranges(texture, memory, gpu).into_iter();
                ranges.map(move |(start, bytes)| json!({ "texture": index, "start": start, "bytes": bytes }))
            });
            json!({
                "name": memory.to_string(),
                "size": memory.size(),
                "written": gpu.vram(memory).len(),
                "ranges": ranges.collect::<Value>(),
            })
        };
        [Memory::Texture, Memory::Palette]
            .map(map)
            .into_iter()
            .collect()
    }
}

fn size(texture: TextureBinding) -> [u32; 2] {
    [texture.params.width(), texture.params.height()].map(|side| side.texels())
}

/// The starts and lengths of what a texture takes of one memory.
fn ranges(texture: TextureBinding, memory: Memory, gpu: &Reference) -> Vec<(u32, u32)> {
    let (format, start) = (texture.params.format(), texture.params.address().offset());
    let bytes = size(texture).iter().product::<u32>() * format.bits_per_texel() / 8;
    // A compressed texture's blocks choose their colours by an index in the second slot.
    let index = (
        SLOT_BYTES + start % SLOT_BYTES / 2 + start / (2 * SLOT_BYTES) * SLOT_BYTES / 2,
        bytes / 2,
    );
    let colors = match (memory, format) {
        (Memory::Texture, TextureFormat::Compressed) => return vec![(start, bytes), index],
        (Memory::Texture, _) => return vec![(start, bytes)],
        (_, TextureFormat::None | TextureFormat::Direct) => return Vec::new(),
        (_, TextureFormat::A5I3) => 8,
        (_, TextureFormat::A3I5) => 32,
        (_, TextureFormat::Compressed) => {
            let entries = gpu
                .vram(Memory::Texture)
                .get(index.0 as usize..)
                .unwrap_or_default();
            let entries = entries.as_chunks().0.iter().take(index.1 as usize / 2);
            let last = entries
                .map(|&entry| u16::from_le_bytes(entry) & 0x3FFF)
                .max();
            2 * u32::from(last.unwrap_or(0)) + 4
        }
        _ => 1 << format.bits_per_texel(),
    };
    vec![(texture.palette.offset(format), 2 * colors)]
}

fn data_url(texture: TextureBinding, gpu: &Reference) -> Result<String> {
    let rgba: Vec<u8> = gpu
        .texels(texture)
        .iter()
        .flat_map(|texel| texel.to_rgba8())
        .collect();
    let ([width, height], mut bytes) = (size(texture), Vec::new());
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header()?.write_image_data(&rgba)?;
    Ok(format!(
        "data:image/png;base64,{}",
        BASE64_STANDARD.encode(bytes)
    ))
}
