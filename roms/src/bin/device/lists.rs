//! Display lists by CPU and by DMA.

use nds_gx::gx::{DisplayList, Opcode, Readback, Recorder};
use nds_gx::hw::{Channel, DmaError, registers as reg};
use nds_gx::prelude::*;
use static_cell::ConstStaticCell;

use crate::triangles;

static WORDS: ConstStaticCell<[u32; 16_000]> = ConstStaticCell::new([0; _]);

/// Each length takes another way through the copying loop.
pub fn every_length(ds: &mut System) {
    let words = WORDS.take();
    ds.gpu.set_list_channel(None);
    for length in 0..=40 {
        // Empty headers, then as many moves by (1, 2, 3) as fit. More lie past the end.
        let (padding, moves) = words.split_at_mut(length % 4);
        padding.fill(0);
        moves
            .as_chunks_mut()
            .0
            .fill([Opcode::Translate.id().into(), 1, 2, 3]);
        let list = DisplayList::from_packed(&words[..length]).unwrap();

        for by_dma in [false, true] {
            ds.gpu.write(Opcode::LoadIdentity, &[]);
            if by_dma {
                ds.gpu.start_list(list, Channel::Dma3).unwrap().wait();
            } else {
                ds.gpu.call(list);
            }
            let moved = ds.gpu.clip_matrix().rows[3].truncate().to_bits();
            assert_eq!(moved, [1, 2, 3].map(|step| step * (length / 4) as i32));
        }
    }
}

/// Behind a swap the FIFO stays full until V-blank, so only a call that returns at once is in time.
pub fn transfer(ds: &mut System) {
    let mut recorder = Recorder::new(&mut WORDS.take()[..]);
    triangles(&mut Frame::new(&mut recorder), 2000);
    let list = recorder.list().unwrap();
    let channels = [Channel::Dma0, Channel::Dma1, Channel::Dma2, Channel::Dma3];

    for (number, channel) in channels.into_iter().enumerate() {
        ds.gpu.draw(|_| {});
        ds.gpu.write(Opcode::SwapBuffers, &[0]);
        let start = ds.clock.ticks();
        let transfer = ds.gpu.start_list(list, channel).unwrap();
        assert!(ds.clock.ticks() - start < 3000 && !transfer.is_done());
        drop(transfer);
        assert_eq!(ds.gpu.ram_count().polygons, 2000);

        ds.gpu.draw(|_| {});
        ds.gpu.write(Opcode::SwapBuffers, &[0]);
        ds.gpu.set_list_channel(Some(channel));
        let in_flight = || reg::DMA[number].control.read() >> 31 == 1;
        assert!(Frame::new(&mut ds.gpu).call_during(list.expect_balanced(), in_flight));
        assert_eq!(ds.gpu.ram_count().polygons, 2000);
    }
}

pub fn refusals(ds: &mut System) {
    #[unsafe(link_section = ".itcm.test_list")]
    static IN_ITCM: [u32; 1] = [0];
    let in_itcm = DisplayList::from_packed(&IN_ITCM).unwrap();
    let error = ds.gpu.start_list(in_itcm, Channel::Dma0).err();
    assert_eq!(error, Some(DmaError::InTcm));

    let mut recorder = Recorder::new([0; 128]);
    triangles(&mut Frame::new(&mut recorder), 10);
    let on_stack = recorder.list().unwrap();
    let error = ds.gpu.start_list(on_stack, Channel::Dma0).err();
    assert_eq!(
        (error, ds.gpu.ram_count().polygons),
        (Some(DmaError::InTcm), 0)
    );
    ds.gpu.call_during(on_stack, || ());
    assert_eq!(ds.gpu.ram_count().polygons, 10);

    let words = &mut WORDS.take()[..on_stack.packed().len()];
    words.copy_from_slice(on_stack.packed());
    let in_main_ram = DisplayList::from_packed(words).unwrap();
    // SAFETY: an H-blank effect: channel 2 copies a word to the second screen's scroll register.
    unsafe {
        reg::DMA[2].source.write(words.as_ptr() as u32);
        reg::DMA[2]
            .destination
            .write(reg::DB_BGOFS.address() as u32);
        reg::DMA[2].control.write(0x9740_0001);
    }
    let error = ds.gpu.start_list(in_main_ram, Channel::Dma0).err();
    assert_eq!(error, Some(DmaError::ChannelActive(Channel::Dma2)));
    ds.gpu.call_during(in_main_ram, || ());
    assert_eq!(ds.gpu.ram_count().polygons, 20);
    assert_eq!(reg::DMA[0].source.read(), 0, "channel 0 was used");
}
