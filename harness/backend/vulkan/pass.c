#include "backend/vulkan/pass.h"

#include "base/memory.h"
#include "suite/scene_traits.h"

#include <math.h>

static VkExtent2D extent_of(const frusta_scene *scene) {
    return (VkExtent2D){(uint32_t)scene->width, (uint32_t)scene->height};
}

static VkViewport viewport_of(const frusta_scene *scene, const frusta_draw *draw) {
    const frusta_state *state = &draw->state;
    const frusta_rect rect = frusta_draw_viewport(scene, draw);
    return (VkViewport){
        .x = (float)rect.x,
        .y = (float)(state->upper_left ? rect.y + rect.height : rect.y),
        .width = (float)rect.width,
        .height = (float)(state->upper_left ? -rect.height : rect.height),
        .minDepth = state->has_depth_range ? (float)within_unit(state->depth_range[0]) : 0,
        .maxDepth = state->has_depth_range ? (float)within_unit(state->depth_range[1]) : 1};
}

static int32_t within_image(int position, int size) {
    return position < 0 ? 0 : position > size ? size : position;
}

/* Vulkan's scissor is always on, and must lie within the image. */
static VkRect2D scissor_of(const frusta_scene *scene, const frusta_state *state) {
    const frusta_rect box =
        state->has_scissor ? state->scissor : (frusta_rect){0, 0, scene->width, scene->height};
    const VkOffset2D start = {within_image(box.x, scene->width),
                              within_image(box.y, scene->height)};
    return (VkRect2D){start,
                      {(uint32_t)(within_image(box.x + box.width, scene->width) - start.x),
                       (uint32_t)(within_image(box.y + box.height, scene->height) - start.y)}};
}

static void bind_draw(vulkan_driver *self, VkPipeline pipeline, const frusta_scene *scene,
                      size_t number) {
    const vulkan_functions *vk = &self->vk;
    const frusta_draw *draw = &scene->draws[number];
    const frusta_state *state = &draw->state;
    const VkViewport viewport = viewport_of(scene, draw);
    const VkRect2D scissor = scissor_of(scene, state);
    const bool has_lines = draws_lines(draw);
    const uint32_t slot = (uint32_t)number * UNIFORMS_STRIDE;
    const fragment_constants constants = {
        {(float)((number + 1) & 0xFF), (float)((number + 1) >> 8)}, (float)state->log_depth_far};
    vk->CmdBindPipeline(self->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vk->CmdSetViewport(self->commands, 0, 1, &viewport);
    vk->CmdSetScissor(self->commands, 0, 1, &scissor);
    vk->CmdSetLineWidth(self->commands, has_lines ? fmaxf((float)state->line_width, 1) : 1);
    vk->CmdSetDepthBias(self->commands, (float)state->offset_units, (float)state->offset_clamp,
                        (float)state->offset_factor);
    vk->CmdBindDescriptorSets(self->commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                              self->pipelines.layout, 0, 1, &self->pipelines.descriptors, 1, &slot);
    vk->CmdPushConstants(self->commands, self->pipelines.layout, VK_SHADER_STAGE_FRAGMENT_BIT, 0,
                         sizeof constants, &constants);
}

/* With `capturing`, each draw's vertices go once each to the pipeline that stores them. */
static bool record_draws(vulkan_driver *self, const vulkan_pass *pass, bool capturing, error *err) {
    uint32_t first_vertex = 0;
    uint32_t first_index = 0;
    for (size_t i = 0; i < pass->scene->draw_count; i++) {
        const frusta_draw *draw = &pass->scene->draws[i];
        VkPipeline pipeline = capturing ? pipeline_for_capture(self, pass->kind, err)
                                        : pipeline_for_draw(self, pass->kind, draw, err);
        if (!pipeline) {
            return false;
        }
        bind_draw(self, pipeline, pass->scene, i);
        if (draw->indices && !capturing) {
            self->vk.CmdDrawIndexed(self->commands, (uint32_t)draw->index_count, 1, first_index,
                                    (int32_t)first_vertex, 0);
            first_index += (uint32_t)draw->index_count;
        } else {
            self->vk.CmdDraw(self->commands, (uint32_t)draw->vertex_count, 1, first_vertex, 0);
        }
        first_vertex += (uint32_t)draw->vertex_count;
    }
    return true;
}

static void record_copy(vulkan_driver *self, const attachment *from, VkExtent2D size) {
    const VkBufferImageCopy whole = {
        .imageSubresource = {.aspectMask = from->aspect, .layerCount = 1},
        .imageExtent = {size.width, size.height, 1}};
    self->vk.CmdCopyImageToBuffer(self->commands, from->image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                  from->copy.handle, 1, &whole);
}

static bool record_pass(vulkan_driver *self, const vulkan_pass *pass, VkRenderPass render_pass,
                        error *err) {
    const vulkan_functions *vk = &self->vk;
    const frusta_scene *scene = pass->scene;
    const vulkan_geometry *geometry = pass->geometry;
    const VkClearValue clears[] = {
        {.color.float32 = {0}},
        {.depthStencil.depth =
             scene->has_clear_depth ? (float)within_unit(scene->clear_depth) : 1}};
    const VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         .renderPass = render_pass,
                                         .framebuffer = pass->framebuffer,
                                         .renderArea.extent = extent_of(scene),
                                         .clearValueCount = COUNT_OF(clears),
                                         .pClearValues = clears};
    const VkMemoryBarrier to_host = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                     .srcAccessMask =
                                         VK_ACCESS_TRANSFER_WRITE_BIT | VK_ACCESS_SHADER_WRITE_BIT,
                                     .dstAccessMask = VK_ACCESS_HOST_READ_BIT};
    const bool captures = geometry->captures && pass->kind.probe == FRUSTA_PROBE_NONE;
    vk->CmdBeginRenderPass(self->commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vk->CmdBindVertexBuffers(self->commands, 0, 1, &geometry->vertices.handle,
                             &(const VkDeviceSize){0});
    vk->CmdBindIndexBuffer(self->commands, geometry->indices.handle, 0, VK_INDEX_TYPE_UINT32);
    const bool recorded =
        record_draws(self, pass, false, err) && (!captures || record_draws(self, pass, true, err));
    vk->CmdEndRenderPass(self->commands);
    record_copy(self, &pass->colour, extent_of(scene));
    record_copy(self, &pass->depth, extent_of(scene));
    vk->CmdPipelineBarrier(self->commands,
                           VK_PIPELINE_STAGE_TRANSFER_BIT | VK_PIPELINE_STAGE_VERTEX_SHADER_BIT,
                           VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host, 0, NULL, 0, NULL);
    return recorded;
}

static bool create_target(vulkan_driver *self, vulkan_pass *pass, VkRenderPass render_pass,
                          error *err) {
    const VkExtent2D size = extent_of(pass->scene);
    if (!attachment_create(self, size, pass->kind.probe ? PROBE_FORMAT : ID_FORMAT, &pass->colour,
                           err) ||
        !attachment_create(self, size, self->features.depth_formats[pass->kind.format],
                           &pass->depth, err)) {
        return false;
    }
    const VkImageView views[] = {pass->colour.view, pass->depth.view};
    const VkFramebufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                          .renderPass = render_pass,
                                          .attachmentCount = COUNT_OF(views),
                                          .pAttachments = views,
                                          .width = size.width,
                                          .height = size.height,
                                          .layers = 1};
    return VULKAN_TRY(self, err, CreateFramebuffer, self->device, &info, NULL, &pass->framebuffer);
}

bool pass_draw(vulkan_driver *self, vulkan_pass *pass, error *err) {
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                            .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .commandBufferCount = 1,
                                 .pCommandBuffers = &self->commands};
    VkRenderPass render_pass = render_pass_for(self, pass->kind, err);
    return render_pass && create_target(self, pass, render_pass, err) &&
           VULKAN_TRY(self, err, BeginCommandBuffer, self->commands, &begin) &&
           record_pass(self, pass, render_pass, err) &&
           VULKAN_TRY(self, err, EndCommandBuffer, self->commands) &&
           VULKAN_TRY(self, err, QueueSubmit, self->queue, 1, &submit, VK_NULL_HANDLE) &&
           VULKAN_TRY(self, err, QueueWaitIdle, self->queue);
}

void pass_destroy(vulkan_driver *self, vulkan_pass *pass) {
    self->vk.ResetCommandPool(self->device, self->command_pool, 0);
    self->vk.DestroyFramebuffer(self->device, pass->framebuffer, NULL);
    attachment_destroy(self, &pass->colour);
    attachment_destroy(self, &pass->depth);
}
